//! `bantam check`.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use super::input::{AGDA_OPTIONS, Input, check_no_eta};
use super::json::{self, Counts};
use super::output::{self, Progress, When};
use super::{Failure, agda, exit_code, watch};
use crate::diagnostic::render::{self, Colour};
use crate::diagnostic::{Diagnostic, Severity};
use crate::driver::{Checker, Config, Graph, ModuleReport, Observer, Report, Stage, Status};
use crate::profile;
use crate::stats::Detail;

const OUTPUT: &str = "Output";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// With an excerpt of the source
    Human,
    /// One line each, for editors
    Short,
    /// Annotations for GitHub Actions
    Github,
    /// JSON Lines
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
enum Trace {
    /// Each definition's metas and constraints, their solution, and what stayed stuck
    Elaborate,
}

#[derive(Args)]
#[command(after_help = AGDA_OPTIONS, args_override_self = true)]
pub(super) struct Arguments {
    /// Stop after names and operators are resolved
    #[arg(long)]
    only_scope_checking: bool,
    /// Check the importers of a module that is not accepted, against all in it that did check
    #[arg(long)]
    keep_going: bool,
    /// Stay, and check again what each change of a file calls for
    #[arg(long)]
    watch: bool,
    /// Take unused imports out of the named files, if all checks without them
    #[arg(long, conflicts_with = "only_scope_checking")]
    remove_unused_imports: bool,
    #[command(flatten)]
    input: Input,
    /// Print errors only
    #[arg(short, long, help_heading = OUTPUT)]
    quiet: bool,
    /// Print the counters of the work done
    #[arg(long, help_heading = OUTPUT)]
    stats: bool,
    /// The same as --message-format=json
    #[arg(long, conflicts_with = "message_format", help_heading = OUTPUT)]
    json: bool,
    /// How diagnostics are printed
    #[arg(long, value_name = "FORMAT", default_value = "human", help_heading = OUTPUT)]
    message_format: Format,
    /// When to use colour
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto", help_heading = OUTPUT)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "always")]
    color: When,
    /// Print a trace
    #[arg(short, long, value_name = "WHAT", help_heading = OUTPUT)]
    debug: Option<Trace>,
    #[command(flatten)]
    agda: agda::Arguments,
}

/// What is printed of a run, and how.
#[derive(Clone, Copy)]
pub(super) struct Style<'a> {
    agda: &'a agda::Arguments,
    format: Format,
    colour: Colour,
    counts: Counts,
    is_quiet: bool,
    topics: &'a [profile::Topic],
}

impl<'a> Style<'a> {
    pub(super) fn is_for_people(&self) -> bool {
        self.format == Format::Human
    }

    /// Starts the output of a run.
    pub(super) fn printer(self, graph: &Graph) -> Printer<'a> {
        let progress = (!self.is_quiet).then(|| Progress::new(graph.module_count()));
        let mut printer = Printer { style: self, progress, written: Ok(()) };
        printer.print(&printer.diagnostics(&graph.warnings));
        printer
    }
}

/// Prints each module's part of the output as soon as its turn comes.
pub(super) struct Printer<'a> {
    style: Style<'a>,
    /// `None` under `--quiet`, which hides warnings too.
    progress: Option<Progress>,
    written: io::Result<()>,
}

impl Printer<'_> {
    fn print(&mut self, text: &str) {
        if !text.is_empty() && self.written.is_ok() {
            let print = || output::print(text);
            self.written = self.progress.as_ref().map_or_else(print, |progress| progress.suspend(print));
        }
    }

    fn diagnostics(&self, diagnostics: &[Diagnostic]) -> String {
        let render = |diagnostic: &Diagnostic| match self.style.format {
            Format::Json => json::diagnostic(diagnostic),
            _ if self.progress.is_none() && diagnostic.severity == Severity::Warning => String::new(),
            Format::Human => render::human(diagnostic, self.style.colour) + "\n\n",
            Format::Short => render::short(diagnostic) + "\n",
            Format::Github => render::github(diagnostic) + "\n",
        };
        diagnostics.iter().map(render).collect()
    }

    /// Prints and writes what follows the last module.
    pub(super) fn finish(mut self, graph: &Graph, config: &Config, report: &Report) -> Result<(), Failure> {
        let Style { agda, format, counts, is_quiet, topics, .. } = self.style;
        self.progress = None;
        check_no_eta(config, report)?;
        if report.status() == Status::Ok {
            agda.write_outputs(graph)?;
        }

        if !topics.is_empty() {
            let tables = profile::terminal::topics(&profile::Profile::new(graph, report, config.settings.eta), topics);
            match format {
                Format::Json => io::stderr().write_all(tables.as_bytes())?,
                _ => self.print(&tables),
            }
        }
        if format == Format::Json {
            self.print(&json::summary(report, counts));
        } else {
            if counts == Counts::Shown {
                self.print(
                    &report
                        .counters()
                        .iter()
                        .map(|(name, count)| format!("{name:<22}{count:>14}\n"))
                        .collect::<String>(),
                );
            }
            if !is_quiet {
                self.print(&summary(report, config.stage));
            }
        }
        Ok(self.written?)
    }
}

impl Observer for Printer<'_> {
    fn progress(&mut self, module: &ModuleReport) {
        if let Some(progress) = &mut self.progress {
            progress.progress(module);
        }
    }

    fn module(&mut self, module: &ModuleReport) {
        let mut text = match self.style.format {
            _ if module.trace.is_empty() || module.builtin => String::new(),
            Format::Json => json::trace(module),
            _ => module.trace.clone(),
        };
        text += &self.diagnostics(&module.diagnostics);
        if self.style.format == Format::Json {
            text += &json::goals(module);
            text += &json::module(module, self.style.counts);
        } else {
            text = self.style.agda.trace(module).join(&text);
        }
        self.print(&text);
    }
}

pub(super) fn run(arguments: Arguments, agda_flags: Vec<String>) -> Result<ExitCode, Failure> {
    let mut config = arguments.input.into_config(agda_flags);
    let format = if arguments.json { Format::Json } else { arguments.message_format };
    config.keep_going = arguments.keep_going;
    config.settings.trace_elaboration = arguments.debug.is_some();
    config.stage = if arguments.only_scope_checking { Stage::Scope } else { Stage::Types };
    let topics = profile::Topic::asked_for(&config.flags);
    if !topics.is_empty() {
        config.detail = Detail::Spans;
    } else if arguments.stats {
        config.detail = Detail::Definitions;
    }

    if let Some(status) = arguments.agda.answer(&config)? {
        return Ok(status);
    }
    if arguments.remove_unused_imports {
        super::tidy::run(&config)?;
    }
    let counts = if arguments.stats { Counts::Shown } else { Counts::Hidden };
    let style = Style {
        agda: &arguments.agda,
        format,
        colour: arguments.color.colour(),
        counts,
        is_quiet: arguments.quiet,
        topics: &topics,
    };
    if arguments.watch {
        return watch::run(config, &style);
    }
    let graph = Graph::load(&config)?;
    let mut printer = style.printer(&graph);
    let mut checker = Checker::new(&graph, &config);
    let report = checker.run(&mut printer);
    // The process is about to end, which frees the checked modules faster than dropping them.
    std::mem::forget(checker);
    printer.finish(&graph, &config, &report)?;
    Ok(exit_code(report.status()))
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// One line, such as `rejected: 3 modules, 120 lines; 1 rejected, 1 blocked; 2 errors`. Builtin modules do not count.
pub(super) fn summary(report: &Report, stage: Stage) -> String {
    let modules = || report.modules.iter().filter(|module| !module.builtin);
    let lines = modules().map(|module| module.lines as usize).sum();
    let size = vec![counted(modules().count(), "module"), counted(lines, "line")];
    let failures =
        [Status::Rejected, Status::Unsupported, Status::Limit, Status::Blocked].iter().filter_map(|&status| {
            let count = modules().filter(|module| module.status == status).count();
            let word = if status == Status::Limit { "past a limit" } else { status.name() };
            (count > 0 && modules().count() > 1).then(|| format!("{count} {word}"))
        });
    let diagnostics = [Severity::Error, Severity::Warning].iter().filter_map(|&severity| {
        let count = report.diagnostics().filter(|diagnostic| diagnostic.severity == severity).count();
        (count > 0).then(|| counted(count, &severity.to_string()))
    });
    let groups: [Vec<String>; 3] = [size, failures.collect(), diagnostics.collect()];
    let groups: Vec<_> = groups.iter().filter(|group| !group.is_empty()).map(|group| group.join(", ")).collect();
    let scope = if stage == Stage::Scope { " (scope only)" } else { "" };
    format!("{}{scope}: {}\n", report.status().name(), groups.join("; "))
}
