//! Literals as Agda writes them, for messages and for the primitives that show values.

mod decimal;

use std::fmt::{self, Write};

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::Constant;

const CONTROL_NAMES: [&str; 32] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "a", "b", "t", "n", "v", "f", "r", "SO", "SI", "DLE", "DC1",
    "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US",
];

impl Constant {
    pub(crate) fn float(value: f64) -> Constant {
        Constant::Float(if value.is_nan() { f64::NAN } else { value }.to_bits())
    }
}

pub(crate) fn is_printable(character: char) -> bool {
    use GeneralCategory::*;
    !matches!(
        character.general_category(),
        LineSeparator | ParagraphSeparator | Control | Format | Surrogate | PrivateUse | Unassigned
    )
}

fn write_escaped(out: &mut fmt::Formatter<'_>, character: char, next: Option<char>) -> fmt::Result {
    match character {
        '"' | '\\' => write!(out, "\\{character}"),
        '\u{7f}' => out.write_str("\\DEL"),
        '\u{e}' if next == Some('H') => out.write_str("\\SO\\&"),
        '\0'..'\u{20}' => write!(out, "\\{}", CONTROL_NAMES[character as usize]),
        _ if is_printable(character) => out.write_char(character),
        _ if next.is_some_and(|next| next.is_ascii_digit()) => write!(out, "\\{}\\&", u32::from(character)),
        _ => write!(out, "\\{}", u32::from(character)),
    }
}

fn write_float(out: &mut fmt::Formatter<'_>, value: f64) -> fmt::Result {
    if value.is_nan() {
        return out.write_str("NaN");
    }
    if value.is_infinite() {
        return out.write_str(if value < 0.0 { "-Infinity" } else { "Infinity" });
    }
    let sign = if value.is_sign_negative() { "-" } else { "" };
    let (digits, exponent) = if value == 0.0 { ("0".to_owned(), 1) } else { decimal::shortest(value.abs()) };
    let (whole, suffix) = match exponent {
        0..=7 => (exponent as usize, String::new()),
        _ => (1, format!("e{}", exponent - 1)),
    };
    let padded = format!("{digits:0<width$}", width = whole + 1);
    let (before, after) = padded.split_at(whole);
    write!(out, "{sign}{before:0>1}.{after}{suffix}")
}

impl fmt::Display for Constant {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Constant::Natural(value) => write!(out, "{value}"),
            Constant::Word(value) => write!(out, "{value}"),
            Constant::Name(name) => write!(out, "(quote {})", name.name),
            Constant::Meta(number) => write!(out, "_{}", *number as u32),
            Constant::Float(bits) => write_float(out, f64::from_bits(*bits)),
            Constant::Char(character) => {
                out.write_char('\'')?;
                write_escaped(out, *character, None)?;
                out.write_char('\'')
            }
            Constant::String(text) => {
                out.write_char('"')?;
                let mut characters = text.chars().peekable();
                while let Some(character) = characters.next() {
                    write_escaped(out, character, characters.peek().copied())?;
                }
                out.write_char('"')
            }
        }
    }
}
