//! The decimal digits that Agda shows for a floating-point number.
//!
//! They are the fewest that lie strictly nearer to the number than to its neighbours. Rust's own may lie exactly
//! halfway, which reads back the same but is another string: `1e23` for `9.999999999999999e22`.

use num_bigint::BigUint;
use num_traits::Float;

/// The digits of a finite, positive number, and the `e` for which it is `0.digits × 10ᵉ`.
pub(super) fn shortest(value: f64) -> (String, i32) {
    // Whole multiples of a quarter of the least positive number: the value, and the points halfway to its neighbours.
    let exact = |number: f64| {
        let (mantissa, exponent, _) = number.integer_decode();
        BigUint::from(mantissa) << (exponent + 1076)
    };
    let own = exact(value);
    let (low, high) = ((&own + exact(value.next_down())) >> 1, (&own + exact(value.next_up())) >> 1);
    let ten = |power: i32| BigUint::from(10u8).pow(power.max(0).unsigned_abs());
    // From a place above the first digit, down to the first at which a multiple lies between those points.
    let mut place = value.log10() as i32 + 2;
    loop {
        let (unit, scale) = (ten(place) << 1076, ten(-place));
        let (own, low, high): (BigUint, BigUint, BigUint) = (&own * &scale, &low * &scale, &high * &scale);
        let count: BigUint = &own / &unit;
        let (below, above): (BigUint, BigUint) = (&count * &unit, (&count + 1u8) * &unit);
        let rounds_up = above < high && (below <= low || &above - &own <= &own - &below);
        if rounds_up || below > low {
            let digits = (count + u8::from(rounds_up)).to_string();
            return (digits.trim_end_matches('0').to_owned(), digits.len() as i32 + place);
        }
        place -= 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_never_lie_halfway_between_two_numbers() {
        for (value, digits, exponent) in [
            (1e23, "9999999999999999", 23),
            (0.1, "1", 0),
            (120.0, "12", 3),
            (5e-324, "5", -323),
            (f64::MAX, "17976931348623157", 309),
        ] {
            assert_eq!(shortest(value), (digits.to_owned(), exponent));
        }
    }
}
