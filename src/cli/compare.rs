//! `bantam compare`.

use std::fs::OpenOptions;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use clap::builder::PossibleValuesParser;

use super::{Failure, output, revisions};
use crate::bench::compare::{self, Level, NewCode, Rules, Threshold};
use crate::bench::render::{self, Format};
use crate::bench::results::Run;
use crate::bench::store;
use crate::stats::Counters;

const USAGE: &str = "\
bantam compare [OPTIONS] OLD.json NEW.json
       bantam compare [OPTIONS] --git BASE [HEAD] PATH [-- FLAGS...]";

const EXAMPLES: &str = "\
Examples:
  bantam compare --git main src         the last commit against main
  bantam compare --git HEAD src         the work tree against the last commit
  bantam compare old.json new.json      two results of `bantam bench --out`

The defaults allow for new code. A threshold that is given holds for the whole figure, new code included.

Exit status: 0 no regression, 1 a regression, 2 wrong usage or nothing could be compared.";

const LIMITS: &str = "What fails";

#[derive(Args)]
#[command(after_help = EXAMPLES, override_usage = USAGE)]
pub(super) struct Arguments {
    /// Two results of `bantam bench --out`, or histories, whose last runs are taken; with --git, BASE [HEAD] PATH
    #[arg(value_name = "OPERAND", required = true, num_args = 1..)]
    operands: Vec<PathBuf>,
    /// Measure PATH in two revisions of its git repository
    #[arg(long)]
    git: bool,
    /// How the comparison is printed
    #[arg(long, default_value = "terminal")]
    format: Format,
    /// Also add the comparison to FILE, as Markdown
    #[arg(long, value_name = "FILE")]
    summary: Option<PathBuf>,
    /// Add the new run to a JSON Lines file, for `bantam report`
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
    /// How much a case's counters may grow [default: 5]
    #[arg(long, value_name = "PERCENT", value_parser = percent, help_heading = LIMITS)]
    threshold: Option<f64>,
    /// The counters that --threshold is for [default: work,nodes]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', hide_possible_values = true, help_heading = LIMITS)]
    #[arg(value_parser = PossibleValuesParser::new(Counters::default().iter().map(|(name, _)| name)))]
    counters: Option<Vec<String>>,
    /// How much one definition's work or estimate may grow [default: 20 times --threshold]
    #[arg(long, value_name = "PERCENT", value_parser = percent, help_heading = LIMITS)]
    definition_threshold: Option<f64>,
    /// New code may cost this many times what as much of the library's costlier code does
    #[arg(long, value_name = "FACTOR", default_value = "20", value_parser = factor, help_heading = LIMITS)]
    size_factor: f64,
    /// How much peak memory may grow [default: 25]
    #[arg(long, value_name = "PERCENT", value_parser = percent, help_heading = LIMITS)]
    memory_threshold: Option<f64>,
    /// How much CPU time may grow before it is flagged, if that is also beyond the noise [default: 25]
    #[arg(long, value_name = "PERCENT", value_parser = percent, help_heading = LIMITS)]
    time_threshold: Option<f64>,
    /// Fail when time is flagged
    #[arg(long, conflicts_with = "git", help_heading = LIMITS)]
    gate_time: bool,
    #[command(flatten)]
    revisions: revisions::Arguments,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    factor(text.strip_suffix('%').unwrap_or(text)).map_err(|_| "expected a percentage, such as 5 or 2.5%")
}

fn factor(text: &str) -> Result<f64, &'static str> {
    text.parse::<f64>().ok().filter(|number| *number >= 0.0).ok_or("expected a number that is not negative, or `inf`")
}

fn last_run(path: &Path) -> Result<Run, Failure> {
    let mut stored = store::read(path)?;
    super::report::warn(&stored.warnings);
    Ok(stored.runs.pop().ok_or("no run")?)
}

impl Arguments {
    fn runs(&self) -> Result<(Run, Run), Failure> {
        let (base, head, path) = match (self.git, &self.operands[..]) {
            (false, [old, new]) => return Ok((last_run(old)?, last_run(new)?)),
            (false, _) => return Err("name two result files, or revisions and a path after --git".into()),
            (true, [base, path]) => (base, None, path),
            (true, [base, head, path]) => (base, Some(head.to_string_lossy()), path),
            (true, _) => return Err("--git takes BASE [HEAD] PATH, as in `bantam compare --git main src`".into()),
        };
        revisions::measure(&base.to_string_lossy(), head.as_deref(), path, &self.revisions)
    }

    fn rules(&self) -> Rules {
        let threshold = |given: Option<f64>, default| Threshold {
            percent: given.unwrap_or(default),
            new_code: if given.is_some() { NewCode::Counts } else { NewCode::IsAllowedFor },
        };
        Rules {
            counters: self.counters.clone().unwrap_or_else(|| vec!["work".to_owned(), "nodes".to_owned()]),
            total: threshold(self.threshold.or(self.counters.as_ref().map(|_| 5.0)), 5.0),
            definition: threshold(self.definition_threshold.or(self.threshold.map(|percent| 20.0 * percent)), 100.0),
            memory: threshold(self.memory_threshold, 25.0),
            time: threshold(self.time_threshold, 25.0),
            size_factor: self.size_factor,
            slower_time: if self.gate_time { Level::Regression } else { Level::Flagged },
        }
    }
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let unwritable = |path: &Path, cause| format!("cannot write {}: {cause}", path.display());
    let open = |path| OpenOptions::new().append(true).create(true).open(path).map_err(|cause| unwritable(path, cause));
    if arguments
        .summary
        .as_ref()
        .is_some_and(|summary| arguments.operands.iter().chain(&arguments.history).any(|other| other == summary))
    {
        return Err("--summary needs a file of its own".into());
    }
    arguments.history.as_deref().map(store::check_appendable).transpose()?;
    let summary = arguments.summary.as_deref().map(open).transpose()?;

    let (old, new) = arguments.runs()?;
    let comparison = compare::compare(&old, &new, &arguments.rules());
    output::print(&render::comparison(&comparison, &new, arguments.format))?;
    if let Some((mut file, path)) = summary.zip(arguments.summary.as_deref()) {
        let text = render::comparison(&comparison, &new, Format::Markdown);
        file.write_all(text.as_bytes()).map_err(|cause| unwritable(path, cause))?;
    }
    if let Some(path) = &arguments.history {
        super::report::warn(&store::append(&new, path)?);
    }
    match comparison.blindness() {
        _ if comparison.level() == Level::Regression => Ok(ExitCode::FAILURE),
        Some(cause) => Err(format!("nothing could be compared: {cause}").into()),
        None => Ok(ExitCode::SUCCESS),
    }
}
