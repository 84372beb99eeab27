//! `bantam bench`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, ValueHint, value_parser};
use indicatif::{ProgressBar, ProgressStyle};

use super::{Failure, output};
use crate::bench::measure::{self, Plan};
use crate::bench::peer::Peer;
use crate::bench::render::{self, Format};
use crate::bench::store;
use crate::bench::suite::{self, Job};

const EXAMPLES: &str = "\
Examples:
  bantam bench                              the built-in suite
  bantam bench src --out new.json           a library, stored for `bantam compare`
  bantam bench suite.toml --peer agda       a suite file, beside Agda
  bantam bench src -- --eta=naive           with flags for `bantam check`

Exit status: 0 every verdict is the expected one, 1 one is not or a peer disagrees, 2 wrong usage.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Suite files (.toml), folders or Agda files; with none, the built-in suite
    #[arg(value_name = "SUITE", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Run only the cases whose name contains TEXT
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Timed runs of each case
    #[arg(long, alias = "runs", value_name = "N", default_value_t = 5, value_parser = value_parser!(u32).range(1..))]
    repeats: u32,
    /// Runs before those; one, which takes the counters, is always made
    #[arg(long, value_name = "N", default_value_t = 1)]
    warmup: u32,
    /// Take the counters and time nothing
    #[arg(long, conflicts_with_all = ["repeats", "warmup", "peer"])]
    counters_only: bool,
    /// Stop a run after this long [default: the suite's, or 600]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Time another checker too: agda, agda=PATH or NAME=COMMAND
    #[arg(long, value_name = "PEER")]
    peer: Vec<Peer>,
    /// Store the results as JSON
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Add the results to a JSON Lines file, for `bantam report`
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
    /// The commit to record [default: the one checked out]
    #[arg(long, value_name = "ID")]
    commit: Option<String>,
    /// How the results are printed
    #[arg(long, default_value = "terminal")]
    format: Format,
    /// Look for imports in DIR
    #[arg(short, long = "include-path", value_name = "DIR", value_hint = ValueHint::DirPath)]
    include: Vec<PathBuf>,
    /// Read no library file
    #[arg(long)]
    no_libraries: bool,
    /// Flags for `bantam check`, added to those of every case
    #[arg(last = true, value_name = "FLAGS")]
    flags: Vec<String>,
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    suite::parse_seconds(text.parse().map_err(|_| "expected a number of seconds")?)
}

impl Arguments {
    fn jobs(&self) -> Result<Vec<Job>, Failure> {
        let mut flags = self.flags.clone();
        flags.extend(self.no_libraries.then(|| "--no-libraries".to_owned()));
        for folder in &self.include {
            // A suite's cases run in the suite's folder.
            let folder = folder.canonicalize().map_err(|cause| format!("cannot read {}: {cause}", folder.display()))?;
            flags.extend(["-i".to_owned(), folder.to_string_lossy().into_owned()]);
        }
        let mut jobs = suite::load(&self.paths)?;
        let filter = self.filter.as_deref().unwrap_or_default();
        jobs.retain(|job| job.name.contains(filter));
        if jobs.is_empty() {
            return Err(format!("no case has `{filter}` in its name").into());
        }
        jobs.iter_mut().for_each(|job| job.flags.extend_from_slice(&flags));
        Ok(jobs)
    }

    /// Finds what would go wrong at the end before the measuring starts.
    fn check(&self) -> Result<(), Failure> {
        if let Some(out) = &self.out {
            let real = |path: &PathBuf| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
            if self.history.iter().chain(&self.paths).any(|other| real(other) == real(out)) {
                return Err(format!("--out would overwrite {}", out.display()).into());
            }
            store::check_replaceable(out)?;
        }
        self.history.as_deref().map(store::check_appendable).transpose()?;
        let is_repeated = |peer: &&Peer| self.peer.iter().filter(|other| other.name() == peer.name()).count() > 1;
        self.peer
            .iter()
            .find(is_repeated)
            .map_or(Ok(()), |peer| Err(format!("two peers are named `{}`", peer.name()).into()))
    }
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let jobs = arguments.jobs()?;
    arguments.check()?;
    let plan = Plan {
        warmup: arguments.warmup,
        repeats: if arguments.counters_only { 0 } else { arguments.repeats },
        timeout: arguments.timeout,
        peers: arguments.peer,
        commit: arguments.commit,
    };
    let style = ProgressStyle::with_template("[{bar:30}] {pos}/{len} {elapsed} {wide_msg}")?.progress_chars("=> ");
    let bar = ProgressBar::new(jobs.len() as u64).with_style(style);
    bar.enable_steady_tick(Duration::from_secs(1));
    let run = measure::run(&jobs, &plan, |number, checker| {
        bar.set_position(number as u64);
        bar.set_message(format!("{checker} on {}", jobs[number].name));
    });
    bar.finish_and_clear();
    let run = run?;

    // Each of the three is tried, so that one failing does not lose the run.
    let written = arguments.out.map(|path| store::write(&run, &path)).transpose();
    let appended = arguments.history.map(|path| store::append(&run, &path)).transpose();
    output::print(&render::run(&run, arguments.format))?;
    super::report::warn(&appended?.unwrap_or_default());
    written?;
    Ok(if run.is_clean() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
