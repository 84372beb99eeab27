//! The primitives on floating-point numbers.

use std::f64::consts::PI;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use super::Value::{self, Bool, Float, Int, Nat, Text, Word};
use crate::term::Constant;
use crate::term::builtin::Primitive::{self, *};

const MAX_MANTISSA: i64 = (1 << 53) - 1;
/// The exponent of the least positive number.
const LEAST_EXPONENT: i64 = -1074;
const GREATEST_EXPONENT: i64 = 971;

// Agda calls these; Rust's own versions differ from them in the last bit. They are pure and total.
unsafe extern "C" {
    safe fn asinh(x: f64) -> f64;
    safe fn acosh(x: f64) -> f64;
    safe fn atanh(x: f64) -> f64;
}

pub(super) fn compute(primitive: Primitive, operands: &[Value]) -> Option<Value> {
    let integers = |(first, second)| Value::pair(Int(first), Int(second));
    Some(match (primitive, operands) {
        (FloatEquality, [Float(x), Float(y)]) => Bool(x == y),
        (FloatInequality, [Float(x), Float(y)]) => Bool(x <= y),
        (FloatLess, [Float(x), Float(y)]) => Bool(x < y),
        (FloatIsInfinite, [Float(x)]) => Bool(x.is_infinite()),
        (FloatIsNaN, [Float(x)]) => Bool(x.is_nan()),
        (FloatIsDenormalized, [Float(x)]) => Bool(x.is_subnormal()),
        (FloatIsNegativeZero, [Float(x)]) => Bool(*x == 0.0 && x.is_sign_negative()),
        (FloatIsSafeInteger, [Float(x)]) => Bool(x.fract() == 0.0 && x.abs() <= MAX_MANTISSA as f64),
        (FloatPlus, [Float(x), Float(y)]) => Float(x + y),
        (FloatMinus, [Float(x), Float(y)]) => Float(x - y),
        (FloatTimes, [Float(x), Float(y)]) => Float(x * y),
        (FloatDiv, [Float(x), Float(y)]) => Float(x / y),
        (FloatPow, [Float(x), Float(y)]) => Float(x.powf(*y)),
        (FloatATan2, [Float(y), Float(x)]) => Float(angle(*y, *x)),
        (FloatRound, [Float(x)]) => Value::maybe(BigInt::from_f64(x.round_ties_even()).map(Int)),
        (FloatFloor, [Float(x)]) => Value::maybe(BigInt::from_f64(x.floor()).map(Int)),
        (FloatCeiling, [Float(x)]) => Value::maybe(BigInt::from_f64(x.ceil()).map(Int)),
        (FloatToWord64, [Float(x)]) => Value::maybe((!x.is_nan()).then(|| Word(x.to_bits()))),
        (FloatToRatio, [Float(x)]) => integers(to_ratio(*x)),
        (FloatDecode, [Float(x)]) => Value::maybe(decode(*x).map(|(m, e)| integers((m.into(), e.into())))),
        (FloatEncode, [Int(mantissa), Int(exponent)]) => Value::maybe(encode(mantissa, exponent).map(Float)),
        (RatioToFloat, [Int(numerator), Int(denominator)]) => Float(from_ratio(numerator, denominator)),
        (NatToFloat, [Nat(x)]) => Float(scaled(x, 0)),
        (IntToFloat, [Int(x)]) => Float(with_sign(x.sign(), scaled(x.magnitude(), 0))),
        (ShowFloat, [Float(x)]) => Text(Constant::float(*x).to_string()),
        (_, [Float(x)]) => Float(unary(primitive, *x)?),
        _ => return None,
    })
}

fn unary(primitive: Primitive, x: f64) -> Option<f64> {
    Some(match primitive {
        FloatNegate => -x,
        FloatSqrt => x.sqrt(),
        FloatExp => x.exp(),
        FloatLog => x.ln(),
        FloatSin => x.sin(),
        FloatCos => x.cos(),
        FloatTan => x.tan(),
        FloatASin => x.asin(),
        FloatACos => x.acos(),
        FloatATan => x.atan(),
        FloatSinh => x.sinh(),
        FloatCosh => x.cosh(),
        FloatTanh => x.tanh(),
        FloatASinh => asinh(x),
        FloatACosh => acosh(x),
        FloatATanh => atanh(x),
        _ => return None,
    })
}

/// The angle of a point, from the arc tangent of the quotient as in Agda. C's `atan2` rounds otherwise.
fn angle(y: f64, x: f64) -> f64 {
    match () {
        () if x.is_nan() || y.is_nan() => f64::NAN,
        () if x > 0.0 => (y / x).atan(),
        () if x == 0.0 || y == 0.0 => y.atan2(x),
        () => (PI + (y.abs() / x).atan()) * y.signum(),
    }
}

fn with_sign(sign: Sign, magnitude: f64) -> f64 {
    if sign == Sign::Minus { -magnitude } else { magnitude }
}

/// A finite number as an odd or zero mantissa and a power of two.
fn decode(x: f64) -> Option<(i64, i64)> {
    let (mantissa, exponent, sign) = num_traits::Float::integer_decode(x);
    if x == 0.0 {
        return Some((0, 0));
    }
    let zeros = mantissa.trailing_zeros();
    x.is_finite().then(|| (i64::from(sign) * (mantissa >> zeros) as i64, i64::from(exponent) + i64::from(zeros)))
}

fn encode(mantissa: &BigInt, exponent: &BigInt) -> Option<f64> {
    let exponent = exponent.to_i64().filter(|exponent| (LEAST_EXPONENT - 1..=GREATEST_EXPONENT).contains(exponent))?;
    (mantissa.abs() <= MAX_MANTISSA.into()).then(|| with_sign(mantissa.sign(), scaled(mantissa.magnitude(), exponent)))
}

fn to_ratio(x: f64) -> (BigInt, BigInt) {
    match decode(x) {
        Some((mantissa, exponent)) => {
            (BigInt::from(mantissa) << exponent.max(0), BigInt::from(1) << (-exponent).max(0))
        }
        None => (BigInt::from(i32::from(x > 0.0) - i32::from(x < 0.0)), BigInt::ZERO),
    }
}

fn from_ratio(numerator: &BigInt, denominator: &BigInt) -> f64 {
    if denominator.is_zero() {
        return if numerator.is_zero() { f64::NAN } else { with_sign(numerator.sign(), f64::INFINITY) };
    }
    // The quotient has bits to spare, and its last bit says whether anything remained, so it is rounded only once.
    let shift = denominator.bits() + 64;
    let dividend = numerator.magnitude() << shift;
    let is_inexact = !(&dividend % denominator.magnitude()).is_zero();
    let quotient = (dividend / denominator.magnitude()) << 1u32 | BigUint::from(is_inexact);
    with_sign(numerator.sign() * denominator.sign(), scaled(&quotient, -(shift as i64) - 1))
}

/// The number nearest to `mantissa × 2 ^ exponent`, with ties to even.
fn scaled(mantissa: &BigUint, exponent: i64) -> f64 {
    let Some(zeros) = mantissa.trailing_zeros() else { return 0.0 };
    let unit = (exponent + mantissa.bits() as i64 - 53).max(LEAST_EXPONENT);
    if unit > GREATEST_EXPONENT {
        return f64::INFINITY;
    }
    let dropped = (unit - exponent).max(0) as u64;
    let kept = (mantissa << (exponent - unit).max(0) >> dropped).to_u64().unwrap_or(0);
    let rounds_up = dropped > 0 && mantissa.bit(dropped - 1) && (zeros < dropped - 1 || kept % 2 == 1);
    // The leading bit of a normal mantissa adds one to the exponent field, as does a carry out of it.
    f64::from_bits((((unit - LEAST_EXPONENT) as u64) << 52) + kept + u64::from(rounds_up))
}
