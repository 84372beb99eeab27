//! Results and comparisons as text, as other tools' formats, and as a page.

mod changes;
mod chart;
mod document;
mod exchange;
pub(crate) mod page;
mod summary;
mod units;

use super::compare::Comparison;
use super::results::Run;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Aligned text
    #[default]
    Terminal,
    /// For a pull request or a job summary
    #[value(alias = "md")]
    Markdown,
    /// Aligned text, then annotations for GitHub Actions
    Github,
    /// JSON for its `customSmallerIsBetter` tool
    GithubActionBenchmark,
    /// The Bencher Metric Format
    Bencher,
}

pub(crate) fn run(run: &Run, format: Format) -> String {
    in_format(format, run, || summary::document(run))
}

/// The formats of other tools carry the new run's figures: those tools keep their own baselines.
pub(crate) fn comparison(comparison: &Comparison, new: &Run, format: Format) -> String {
    let annotations = if format == Format::Github { changes::annotations(comparison) } else { String::new() };
    in_format(format, new, || changes::document(comparison)) + &annotations
}

fn in_format(format: Format, run: &Run, document: impl FnOnce() -> document::Document) -> String {
    match format {
        Format::Terminal | Format::Github => document().terminal(),
        Format::Markdown => document().markdown(),
        Format::GithubActionBenchmark => format!("{:#}\n", exchange::github_action_benchmark(run)),
        Format::Bencher => format!("{:#}\n", exchange::bencher(run)),
    }
}
