//! The primitives on naturals, integers and words.

use num_bigint::BigUint;

use super::Value::{self, Bool, Int, Nat, Text, Word};
use crate::term::builtin::Primitive::{self, *};

#[derive(Clone, Copy)]
pub(crate) enum Small {
    Nat(u64),
    Bool(bool),
}

/// Arithmetic in machine words. There is no answer on overflow.
#[inline]
pub(crate) fn small(primitive: Primitive, operands: &[u64]) -> Option<Small> {
    Some(Small::Nat(match (primitive, operands) {
        (NatPlus, &[x, y]) => x.checked_add(y)?,
        (NatMinus, &[x, y]) => x.saturating_sub(y),
        (NatTimes, &[x, y]) => x.checked_mul(y)?,
        (NatEquality, &[x, y]) => return Some(Small::Bool(x == y)),
        (NatLess, &[x, y]) => return Some(Small::Bool(x < y)),
        (NatDivSucAux, &[k, m, n, j]) => k.checked_add(n.checked_add(m)?.saturating_sub(j) / m.checked_add(1)?)?,
        (NatModSucAux, &[_, m, n, j]) if n > j => (n - j - 1) % m.checked_add(1)?,
        (NatModSucAux, &[k, _, n, _]) => k.checked_add(n)?,
        _ => return None,
    }))
}

/// About as many are copied or added in the time of one reduction.
pub(in crate::eval) const BYTES_PER_STEP: u64 = 128;

/// The steps charged for an operation on naturals of so many bytes.
pub(in crate::eval) fn work(primitive: Primitive, sizes: impl Iterator<Item = u64> + Clone) -> u64 {
    let total: u64 = sizes.clone().sum();
    let largest = sizes.max().unwrap_or(0);
    match primitive {
        NatTimes | NatDivSucAux | NatModSucAux => {
            total / BYTES_PER_STEP + largest / 64 * ((total - largest) / 8).isqrt()
        }
        _ => total / BYTES_PER_STEP,
    }
}

fn monus(x: &BigUint, y: &BigUint) -> BigUint {
    if x > y { x - y } else { BigUint::ZERO }
}

/// Arithmetic whose result is a natural.
pub(in crate::eval) fn natural(primitive: Primitive, operands: &[&BigUint]) -> Option<BigUint> {
    Some(match (primitive, operands) {
        (NatPlus, &[x, y]) => x + y,
        (NatMinus, &[x, y]) => monus(x, y),
        (NatTimes, &[x, y]) => x * y,
        (NatDivSucAux, &[k, m, n, j]) => k + monus(&(n + m), j) / (m + 1u32),
        (NatModSucAux, &[_, m, n, j]) if n > j => (n - j - 1u32) % (m + 1u32),
        (NatModSucAux, &[k, _, n, _]) => k + n,
        _ => return None,
    })
}

pub(in crate::eval) fn big(primitive: Primitive, operands: &[Value]) -> Option<Value> {
    Some(match (primitive, operands) {
        (NatEquality, [Nat(x), Nat(y)]) => Bool(x == y),
        (NatLess, [Nat(x), Nat(y)]) => Bool(x < y),
        (_, [Nat(x), Nat(y)]) => Nat(natural(primitive, &[x, y])?),
        (_, [Nat(k), Nat(m), Nat(n), Nat(j)]) => Nat(natural(primitive, &[k, m, n, j])?),
        (ShowNat, [Nat(x)]) => Text(x.to_string()),
        (ShowInteger, [Int(x)]) => Text(x.to_string()),
        (Word64ToNat, [Word(x)]) => Nat((*x).into()),
        (Word64FromNat, [Nat(x)]) => Word(x.iter_u64_digits().next().unwrap_or(0)),
        _ => return None,
    })
}
