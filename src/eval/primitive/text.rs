//! The primitives on characters and strings.

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

use super::Value::{self, Bool, Char, Chars, Nat, Text};
use crate::term::Constant;
use crate::term::builtin::Primitive::{self, *};
use crate::term::literal::is_printable;

const CODE_POINTS: u32 = 0x11_0000;

/// A change of case that would take several characters leaves the character as it is.
fn single(original: char, mut changed: impl ExactSizeIterator<Item = char>) -> char {
    if changed.len() == 1 { changed.next().unwrap_or(original) } else { original }
}

pub(super) fn compute(primitive: Primitive, operands: &[Value]) -> Option<Value> {
    Some(match (primitive, operands) {
        (CharEquality, [Char(x), Char(y)]) => Bool(x == y),
        (IsLower, [Char(x)]) => Bool(x.general_category() == GeneralCategory::LowercaseLetter),
        (IsDigit, [Char(x)]) => Bool(x.is_ascii_digit()),
        (IsAlpha, [Char(x)]) => Bool(x.general_category_group() == GeneralCategoryGroup::Letter),
        (IsSpace, [Char(x)]) => {
            Bool(('\t'..='\r').contains(x) || x.general_category() == GeneralCategory::SpaceSeparator)
        }
        (IsAscii, [Char(x)]) => Bool(x.is_ascii()),
        (IsLatin1, [Char(x)]) => Bool(*x <= '\u{ff}'),
        (IsPrint, [Char(x)]) => Bool(is_printable(*x)),
        (IsHexDigit, [Char(x)]) => Bool(x.is_ascii_hexdigit()),
        // The Greek letters with a subscript iota have an upper case of one character as well as one of two.
        (ToUpper, [Char(x @ ('ᾀ'..='ᾇ' | 'ᾐ'..='ᾗ' | 'ᾠ'..='ᾧ'))]) => {
            Char(char::from_u32(u32::from(*x) + 8)?)
        }
        (ToUpper, [Char(x @ ('ᾳ' | 'ῃ' | 'ῳ'))]) => Char(char::from_u32(u32::from(*x) + 9)?),
        (ToUpper, [Char(x)]) => Char(single(*x, x.to_uppercase())),
        (ToLower, [Char(x)]) => Char(x.to_lowercase().next()?),
        (CharToNat, [Char(x)]) => Nat(u32::from(*x).into()),
        (NatToChar, [Nat(x)]) => {
            Char(char::from_u32(u32::try_from(x % CODE_POINTS).ok()?).unwrap_or(char::REPLACEMENT_CHARACTER))
        }
        (ShowChar, [Char(x)]) => Text(Constant::Char(*x).to_string()),
        (ShowString, [Text(x)]) => Text(Constant::String(x.as_str().into()).to_string()),
        (StringToList, [Text(x)]) => Chars(x.clone()),
        (StringFromList, [Chars(x)]) => Text(x.clone()),
        (StringAppend, [Text(x), Text(y)]) => Text(format!("{x}{y}")),
        (StringEquality, [Text(x), Text(y)]) => Bool(x == y),
        (StringUncons, [Text(x)]) => {
            let mut rest = x.chars();
            Value::maybe(rest.next().map(|first| Value::pair(Char(first), Text(rest.as_str().to_owned()))))
        }
        _ => return None,
    })
}
