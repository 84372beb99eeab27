//! Medians and power-law fits.

/// Zero for no values.
pub(super) fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    match sorted.len() {
        0 => 0.0,
        count => (sorted[(count - 1) / 2] + sorted[count / 2]) / 2.0,
    }
}

/// The median distance from the median: a spread that one disturbed run does not inflate.
pub(super) fn median_deviation(values: &[f64]) -> f64 {
    let centre = median(values);
    median(&values.iter().map(|value| (value - centre).abs()).collect::<Vec<_>>())
}

/// The `k` for which `cost = c · size^k` fits the `(size, cost)` points best. It takes two different sizes.
pub(super) fn growth_exponent(points: &[(f64, f64)]) -> Option<f64> {
    let logs: Vec<_> = points.iter().filter(|(x, y)| *x > 0.0 && *y > 0.0).map(|(x, y)| (x.ln(), y.ln())).collect();
    let mean = logs.iter().map(|(x, _)| x).sum::<f64>() / logs.len() as f64;
    let variance: f64 = logs.iter().map(|(x, _)| (x - mean).powi(2)).sum();
    (variance > 1e-12).then(|| logs.iter().map(|(x, y)| (x - mean) * y).sum::<f64>() / variance)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outlier_moves_neither_median_nor_spread() {
        assert_eq!(median(&[3.0, 1.0, 900.0, 2.0, 4.0]), 3.0);
        assert_eq!(median_deviation(&[3.0, 1.0, 900.0, 2.0, 4.0]), 1.0);
        assert_eq!(median(&[1.0, 2.0]), 1.5);
    }

    #[test]
    fn a_square_law_has_exponent_two() {
        let exponent = growth_exponent(&[(10.0, 300.0), (20.0, 1200.0), (100.0, 30000.0)]).unwrap();
        assert!((exponent - 2.0).abs() < 1e-9);
    }

    #[test]
    fn one_size_has_no_exponent() {
        assert_eq!(growth_exponent(&[(10.0, 300.0), (10.0, 400.0)]), None);
        assert_eq!(growth_exponent(&[]), None);
    }
}
