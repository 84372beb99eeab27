//! `bantam profile`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;

use super::input::{AGDA_OPTIONS, Input, check_no_eta};
use super::output::{self, Progress};
use super::{Failure, check, exit_code};
use crate::atomic;
use crate::diagnostic::{Severity, render};
use crate::driver::{Checker, Config, Graph, Report};
use crate::options::Eta;
use crate::profile::{Advice, Comparison, Findings, Outline, Profile, Weight, flame, html, terminal};
use crate::stats::Detail;

const REPORT: &str = "Report";

#[derive(Args)]
#[command(after_help = AGDA_OPTIONS, args_override_self = true)]
pub(super) struct Arguments {
    /// Always on: the importers of a module that is not accepted are checked too
    #[arg(long)]
    keep_going: bool,

    #[command(flatten)]
    input: Input,
    /// Run with naive and with lazy η, and show them side by side, with advice
    #[arg(long, help_heading = REPORT)]
    compare_eta: bool,
    /// Find and confirm the records that do not need η (two further runs)
    #[arg(long, help_heading = REPORT)]
    advice: bool,
    /// Rows in each table
    #[arg(long, value_name = "N", default_value_t = 10, help_heading = REPORT)]
    top: usize,
    /// Write a flame graph
    #[arg(long, value_name = "FILE.svg", help_heading = REPORT)]
    flamegraph: Option<PathBuf>,
    /// Write one page with the tables, a flame graph, search and source
    #[arg(long, value_name = "FILE.html", help_heading = REPORT)]
    html: Option<PathBuf>,
    /// What the width of a frame stands for
    #[arg(long, default_value = "time", help_heading = REPORT)]
    weight: Weight,
    /// Print folded stacks in place of the tables
    #[arg(long, conflicts_with = "json", help_heading = REPORT)]
    folded: bool,
    /// Print every figure as JSON in place of the tables
    #[arg(long, help_heading = REPORT)]
    json: bool,
    /// Print no tables
    #[arg(short, long, help_heading = REPORT)]
    quiet: bool,
}

fn write(path: &Path, text: &str) -> Result<(), Failure> {
    atomic::write(path, text.as_bytes()).map_err(|cause| format!("cannot write {}: {cause}", path.display()).into())
}

fn check(graph: &Graph, config: &Config) -> Report {
    Checker::new(graph, config).run(&mut Progress::new(graph.module_count()))
}

/// Makes the further runs that the comparison and the advice need.
fn study_eta(findings: &mut Findings, graph: &Graph, config: &Config) -> Comparison {
    let mut other = config.clone();
    other.settings.eta = if config.settings.eta == Eta::Lazy { Eta::Naive } else { Eta::Lazy };
    let report = check(graph, &other);
    let second = Profile::new(graph, &report, other.settings.eta);
    let (naive, lazy) = match config.settings.eta {
        Eta::Lazy => (&second, &findings.profile),
        Eta::Naive => (&findings.profile, &second),
    };
    let trial = |records: Vec<String>| {
        let mut trial = Config { detail: Detail::Totals, keep_going: false, ..config.clone() };
        trial.settings.eta = Eta::Lazy;
        trial.settings.no_eta.extend(records);
        check(graph, &trial)
    };
    findings.advice = Some(Advice::new(naive, lazy, trial));
    Comparison::new(naive, lazy)
}

fn title(config: &Config) -> String {
    let names: Vec<_> =
        config.paths.iter().map(|path| path.file_name().unwrap_or(path.as_os_str()).to_string_lossy()).collect();
    let subject = match &names[..] {
        [] => "this library".to_owned(),
        [only] => only.to_string(),
        [first, rest @ ..] => format!("{first} and {} more", rest.len()),
    };
    format!("Profile of {subject}, {} η", if config.settings.eta == Eta::Lazy { "lazy" } else { "naive" })
}

pub(super) fn run(arguments: Arguments, agda_flags: Vec<String>) -> Result<ExitCode, Failure> {
    arguments.flamegraph.iter().chain(&arguments.html).try_for_each(|path| output::check_target(path))?;
    let config = Config { detail: Detail::Spans, keep_going: true, ..arguments.input.into_config(agda_flags) };
    let graph = Graph::load(&config)?;
    let report = check(&graph, &config);
    check_no_eta(&config, &report)?;
    for error in report.diagnostics().filter(|diagnostic| diagnostic.severity == Severity::Error) {
        _ = writeln!(io::stderr(), "{}", render::short(error));
    }

    let mut findings = Findings::new(Profile::new(&graph, &report, config.settings.eta));
    if arguments.compare_eta || arguments.advice {
        let comparison = study_eta(&mut findings, &graph, &config);
        findings.comparison = Some(comparison).filter(|comparison| arguments.compare_eta || !comparison.is_complete());
    }

    let outline = || Outline::new(&graph, &report);
    if let Some(path) = &arguments.flamegraph {
        write(path, &flame::svg(&outline(), arguments.weight, &title(&config))?)?;
    }
    if let Some(path) = &arguments.html {
        write(path, &html::page(&title(&config), &findings, (&graph, &report), arguments.weight, arguments.top))?;
    }
    if arguments.json {
        output::print(&(serde_json::to_string(&findings)? + "\n"))?;
    } else if arguments.folded {
        output::print(&flame::folded(&outline(), arguments.weight))?;
    } else if !arguments.quiet {
        output::print(&(terminal::report(&findings, arguments.top) + &check::summary(&report, config.stage)))?;
    }
    Ok(exit_code(report.status()))
}
