//! `bantam compare`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use clap::builder::PossibleValuesParser;

use super::{Failure, output};
use crate::bench::compare::{self, Level, Rules};
use crate::bench::render::{self, Format};
use crate::bench::results::Run;
use crate::bench::store;
use crate::stats::Counters;

const EXAMPLES: &str = "\
Examples:
  bantam compare old.json new.json
  bantam compare old.json new.json --threshold 2 --format markdown >> \"$GITHUB_STEP_SUMMARY\"

Exit status: 0 no regression, 1 a changed verdict or a figure past its threshold, 2 wrong usage.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Results of `bantam bench --out`, or a history, whose last run is taken
    old: PathBuf,
    /// The same, after the change
    new: PathBuf,
    /// How much a case's counters may grow
    #[arg(long, value_name = "PERCENT", default_value = "5", value_parser = percent)]
    threshold: f64,
    /// The counters that --threshold is for
    #[arg(long, value_name = "NAMES", default_value = "work,nodes", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(Counters::default().iter().map(|(name, _)| name)))]
    counters: Vec<String>,
    /// How much one definition's work may grow [default: 20 times --threshold]
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    definition_threshold: Option<f64>,
    /// How much peak memory may grow
    #[arg(long, value_name = "PERCENT", default_value = "25", value_parser = percent)]
    memory_threshold: f64,
    /// How much CPU time may grow before it is flagged, if that is also beyond the noise
    #[arg(long, value_name = "PERCENT", default_value = "25", value_parser = percent)]
    time_threshold: f64,
    /// Fail when time is flagged
    #[arg(long)]
    gate_time: bool,
    /// How the comparison is printed
    #[arg(long, default_value = "terminal")]
    format: Format,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse::<f64>().ok();
    number.filter(|number| *number >= 0.0).ok_or("expected a percentage, such as 5 or 2.5%")
}

fn last_run(path: &Path) -> Result<Run, Failure> {
    let mut stored = store::read(path)?;
    super::report::warn(&stored.warnings);
    Ok(stored.runs.pop().ok_or("no run")?)
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let (old, new) = (last_run(&arguments.old)?, last_run(&arguments.new)?);
    let rules = Rules {
        counters: arguments.counters,
        counter_threshold: arguments.threshold,
        definition_threshold: arguments.definition_threshold.unwrap_or(20.0 * arguments.threshold),
        memory_threshold: arguments.memory_threshold,
        time_threshold: arguments.time_threshold,
        slower_time: if arguments.gate_time { Level::Regression } else { Level::Flagged },
    };
    let comparison = compare::compare(&old, &new, &rules);
    output::print(&render::comparison(&comparison, &new, arguments.format))?;
    Ok(if comparison.level() == Level::Regression { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
