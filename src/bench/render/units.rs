//! Numbers as people read them.

/// Stands in a table for a figure that was not measured.
pub(super) const ABSENT: &str = "–";

pub(super) fn or_absent(value: Option<f64>, show: impl FnOnce(f64) -> String) -> String {
    value.map_or(ABSENT.to_owned(), show)
}

/// Three significant digits, or all those before the point.
pub(super) fn rounded(value: f64) -> String {
    let decimals = if value.abs() >= 99.95 {
        0
    } else if value.abs() >= 9.995 {
        1
    } else {
        2
    };
    format!("{value:.decimals$}")
}

pub(super) fn seconds(value: f64) -> String {
    if value < 0.9995 { format!("{} ms", rounded(value * 1e3)) } else { format!("{} s", rounded(value)) }
}

pub(super) fn microseconds(value: f64) -> String {
    seconds(value / 1e6)
}

pub(super) fn bytes(value: f64) -> String {
    format!("{} MiB", rounded(value / (1024.0 * 1024.0)))
}

pub(super) fn count(value: f64) -> String {
    let digits = format!("{value:.0}");
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

pub(super) fn times(ratio: f64) -> String {
    format!("{}×", rounded(ratio))
}

pub(super) fn change(old: f64, new: f64) -> String {
    if old == new {
        "0%".to_owned()
    } else if old == 0.0 {
        "from 0".to_owned()
    } else if new >= 3.0 * old {
        times(new / old)
    } else {
        format!("{:+.1}%", (new / old - 1.0) * 100.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_are_short() {
        assert_eq!([seconds(0.01234), seconds(0.9999), seconds(378.4)], ["12.3 ms", "1.00 s", "378 s"]);
        assert_eq!([count(999.0), count(1234567.0)], ["999", "1,234,567"]);
        assert_eq!([change(200.0, 190.0), change(2.0, 50.0), change(0.0, 0.0)], ["-5.0%", "25.0×", "0%"]);
    }
}
