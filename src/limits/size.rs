//! An amount of memory, as people write it.

use std::fmt;
use std::str::FromStr;

const UNITS: [&str; 5] = ["", "K", "M", "G", "T"];

/// In bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Size(pub(crate) usize);

/// Reads `512M`, `3.5G`, `2GiB` or a number of bytes. Each unit is 1,024 of the one before.
impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Size, String> {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let unit = unit.to_ascii_uppercase();
        let unit = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(&unit);
        let scale = (0..).zip(UNITS).find(|&(_, known)| known == unit).map(|(power, _)| 1024f64.powi(power));
        match number.parse::<f64>().ok().zip(scale).map(|(number, scale)| number * scale) {
            Some(bytes) if bytes >= 1.0 => Ok(Size(bytes as usize)),
            _ => Err(format!("`{text}` is not an amount of memory, such as `512M` or `3.5G`")),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = (self.0.max(1).ilog(1024) as usize).min(UNITS.len() - 1);
        let number = self.0 as f64 / 1024f64.powi(power as i32);
        write!(out, "{}{}", (number * 10.0).round() / 10.0, UNITS[power])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_binary_and_in_either_case() {
        let read = |text: &str| text.parse::<Size>().map(|size| size.0).ok();
        assert_eq!(["1000", "2k", "1.5M", "1GiB"].map(read), [1000, 2048, 3 << 19, 1 << 30].map(Some));
        assert_eq!(["", "G", "0", "-1G", "3X", "1e9"].map(read), [None; 6]);
        assert_eq!([Size(3 << 29), Size(64 << 20)].map(|size| size.to_string()), ["1.5G", "64M"]);
    }
}
