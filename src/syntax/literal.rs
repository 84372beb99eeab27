//! The spelling of numbers, characters and strings.

use num_bigint::BigUint;

use super::token::Kind;

/// The digits of an integer without its sign, and their radix.
fn digits(text: &str) -> (&str, u32) {
    let text = text.strip_prefix('-').unwrap_or(text);
    match text.split_at_checked(2) {
        Some(("0x", rest)) => (rest, 16),
        Some(("0b", rest)) => (rest, 2),
        _ => (text, 10),
    }
}

fn is_run(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_digit(radix))
}

/// Tells numbers from names such as `1st` and `-x`.
pub(crate) fn classify_number(text: &str) -> Kind {
    let (body, radix) = digits(text);
    if !body.starts_with(|c: char| c.is_digit(radix)) {
        return Kind::Name;
    }
    if body.split('_').all(|group| is_run(group, radix)) {
        return Kind::Integer;
    }
    let (mantissa, exponent) = body.split_once(['e', 'E']).unwrap_or((body, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    match radix == 10 && [whole, fraction, exponent].iter().all(|run| is_run(run, 10)) {
        true => Kind::Float,
        false => Kind::Name,
    }
}

/// The absolute value of a token of kind [`Kind::Integer`].
pub(crate) fn magnitude(text: &str) -> BigUint {
    let (body, radix) = digits(text);
    BigUint::parse_bytes(body.as_bytes(), radix).unwrap_or_default()
}

const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI", "DLE",
    "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US", "SP",
];

/// The text that stands between double quotes, with its escapes read. `None` if one is malformed.
pub(crate) fn string(quoted: &str) -> Option<String> {
    unescape(quoted, Some(char::REPLACEMENT_CHARACTER))
}

/// The character that stands between single quotes.
pub(crate) fn character(quoted: &str) -> Option<char> {
    unescape(quoted, None)?.parse().ok()
}

fn unescape(mut rest: &str, for_surrogate: Option<char>) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, after)) = rest.split_once('\\') {
        text.push_str(plain);
        rest = if let Some(after) = after.strip_prefix('&') {
            after
        } else if after.starts_with(char::is_whitespace) {
            after.trim_start().strip_prefix('\\')?
        } else {
            let (code, after) = escape(after)?;
            text.push(char::from_u32(code).or(for_surrogate)?);
            after
        };
    }
    text.push_str(rest);
    Some(text)
}

fn escape(text: &str) -> Option<(u32, &str)> {
    let first = text.chars().next()?;
    let rest = &text[first.len_utf8()..];
    if let Some(position) = "abtnvfr".find(first) {
        return Some((7 + position as u32, rest));
    }
    match first {
        '\\' | '"' | '\'' => Some((first.into(), rest)),
        '^' => rest.bytes().next().filter(|c| (b'@'..=b'_').contains(c)).map(|c| (u32::from(c - b'@'), &rest[1..])),
        'x' => code_point(rest, 16),
        'o' => code_point(rest, 8),
        '0'..='9' => code_point(text, 10),
        _ => {
            let mut names = (0..).zip(CONTROL_NAMES).chain([(127, "DEL")]);
            names.find_map(|(code, name)| Some((code, text.strip_prefix(name)?)))
        }
    }
}

fn code_point(text: &str, radix: u32) -> Option<(u32, &str)> {
    let (run, rest) = text.split_at(text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len()));
    let code = u32::from_str_radix(run, radix).ok().filter(|&code| code <= char::MAX as u32)?;
    Some((code, rest))
}
