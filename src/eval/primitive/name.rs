//! The primitives on the literals for names and metas.

use super::Value::{self, Bool, Float, Made, Meta, Name, Nat, Text, Word};
use crate::term::attribute::Assoc;
use crate::term::builtin::Primitive::{self, *};
use crate::term::reflected::{QuotedName, Reflected};

pub(super) fn compute(primitive: Primitive, operands: &[Value]) -> Option<Value> {
    Some(match (primitive, operands) {
        (QNameEquality, [Name(x), Name(y)]) => Bool(x == y),
        (QNameLess, [Name(x), Name(y)]) => Bool(x.precedes(y)),
        (ShowQName, [Name(x)]) => Text(x.qualified()),
        (QNameFixity, [Name(x)]) => fixity(x),
        (QNameToWord64s, [Name(x)]) => {
            packed(x).map(|bits| Value::pair(Word((bits >> 64) as u64), Word(bits as u64)))?
        }
        (MetaEquality, [Meta(x), Meta(y)]) => Bool(x == y),
        (MetaLess, [Meta(x), Meta(y)]) => Bool(x < y),
        (ShowMeta, [Meta(x)]) => Text(format!("_{}", *x as u32)),
        (MetaToNat, [Meta(x)]) => Nat((*x).into()),
        _ => return None,
    })
}

fn fixity(name: &QuotedName) -> Value {
    let assoc = match name.fixity {
        Some((Assoc::Left, _)) => Reflected::LeftAssoc,
        Some((Assoc::Right, _)) => Reflected::RightAssoc,
        _ => Reflected::NonAssoc,
    };
    let precedence = match name.fixity {
        Some((_, level)) => Made(Reflected::Related, vec![Float(f64::from_bits(level))]),
        None => Made(Reflected::Unrelated, Vec::new()),
    };
    Made(Reflected::MakeFixity, vec![Made(assoc, Vec::new()), precedence])
}

/// A name's numbers as one, in base 8 with the digit 7 after each, below a leading 1.
///
/// A primitive states that this is injective, so a hash would not do: a name that does not fit has no answer.
fn packed(name: &QuotedName) -> Option<u128> {
    name.numbers().try_fold(1u128, |mut bits, mut number| {
        while number > 0 {
            bits = bits.checked_mul(8)? + u128::from(number % 7);
            number /= 7;
        }
        Some(bits.checked_mul(8)? + 7)
    })
}
