//! The flags that only Agda's command line has, so that `bantam` can stand where a Makefile says `agda`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueEnum, ValueHint};

use super::{Failure, exit_code, output};
use crate::atomic;
use crate::diagnostic::Warning;
use crate::driver::{self, Config, Graph, Libraries, ModuleReport, Status};
use crate::options::Warnings;
use crate::options::flags::Flags;

const AGDA: &str = "As in Agda";

/// The version of Agda that defines the language.
const AGDA_VERSION: &str = "2.8.0";

/// Flags that ask for what bantam does not do, and what that is. A final `=` marks one that takes a value.
const REFUSED: &[(&str, Option<char>, &str)] = &[
    ("compile", Some('c'), "compiled code"),
    ("ghc", None, "compiled code"),
    ("js", None, "compiled code"),
    ("html", None, "HTML"),
    ("latex", None, "LaTeX"),
    ("vim", None, "highlighting for Vim"),
    ("interactive", Some('I'), "an interactive session"),
    ("interaction", None, "Agda's protocol for editors"),
    ("interaction-json", None, "Agda's protocol for editors"),
    ("emacs-mode=", None, "Agda's mode for Emacs"),
    ("print-agda-dir", None, "a folder of data files"),
    ("print-agda-data-dir", None, "a folder of data files"),
];

/// Flags that only adjust one of those above, or the interface files that bantam does not keep.
const INERT: &str = "compile-dir= css= ghc-dont-call-ghc ghc-flag= ghc-strict ghc-strict-data highlight-occurrences \
    html-dir= html-highlight= ignore-all-interfaces interaction-exit-on-error js-amd js-cjs js-es6 js-minify \
    js-optimize js-verify latex-dir= transliterate with-compiler=";

/// Those of [`REFUSED`] that are given, each with what it asks for.
struct Refused(Vec<(&'static str, &'static str)>);

impl Args for Refused {
    fn augment_args(command: Command) -> Command {
        let flag = |name: &'static str| match name.strip_suffix('=') {
            Some(long) => Arg::new(name).long(long).allow_hyphen_values(true).hide(true),
            None => Arg::new(name).long(name).action(ArgAction::SetTrue).hide(true),
        };
        command.args(REFUSED.iter().map(|&(name, short, _)| flag(name).short(short))).args(INERT.split(' ').map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Refused::augment_args(command)
    }
}

impl FromArgMatches for Refused {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Refused, clap::Error> {
        let is_given = |name| matches.value_source(name) == Some(clap::parser::ValueSource::CommandLine);
        let given = REFUSED.iter().filter(|(name, ..)| is_given(name));
        Ok(Refused(given.map(|&(name, _, what)| (name.trim_end_matches('='), what)).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Refused::from_arg_matches(matches)?;
        Ok(())
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Topic {
    Warning,
    Error,
    EmacsMode,
}

#[derive(Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// Check every module of the library that the working folder is in
    #[arg(long, conflicts_with_all = ["paths", "no_libraries"], help_heading = AGDA)]
    build_library: bool,
    /// Write the imports as a Graphviz file, if every module is accepted
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = AGDA)]
    dependency_graph: Option<PathBuf>,
    /// Keep only this library's modules in the graph
    #[arg(long, value_name = "LIBRARY", help_heading = AGDA)]
    dependency_graph_include: Vec<String>,
    /// Name each module as it is checked (1), and when it is finished (2)
    #[arg(long, value_name = "LEVEL", help_heading = AGDA)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "2")]
    trace_imports: Option<u32>,
    /// Print the version of Agda whose language is checked
    #[arg(long, help_heading = AGDA)]
    numeric_version: bool,
    /// Print the folder of the `libraries` and `defaults` files
    #[arg(long, help_heading = AGDA)]
    print_agda_app_dir: bool,
    /// `--help=TOPIC`, which clap would take for its own flag.
    #[arg(long, value_name = "TOPIC", hide = true)]
    help_on: Option<Topic>,
    #[arg(short = 'V', long, hide = true)]
    version: bool,
    /// There is nothing to set up.
    #[arg(long, hide = true)]
    setup: bool,
    #[command(flatten)]
    refused: Refused,
}

/// Rewrites the spellings that clap cannot be told about.
pub(super) fn respell(words: &mut Vec<std::ffi::OsString>) {
    let mut index = 1;
    while let Some(word) = words.get(index).map(|word| word.to_string_lossy().into_owned()).filter(|word| word != "--")
    {
        let is_count = |next: &std::ffi::OsString| next.to_string_lossy().parse::<i64>().is_ok();
        match word.strip_prefix("--help=").or(word.strip_prefix("-?")) {
            Some("") => words[index] = "--help".into(),
            Some(topic) => words[index] = format!("--help-on={topic}").into(),
            // Without a number, it asks for the default: a thread for each processor.
            None if word == "-j" && !words.get(index + 1).is_some_and(is_count) => {
                words.remove(index);
                continue;
            }
            None => {}
        }
        index += 1;
    }
}

fn unsupported(message: &str) -> ExitCode {
    _ = writeln!(io::stderr(), "error[unsupported]: {message}");
    exit_code(Status::Unsupported)
}

fn warning_list() -> String {
    let line = |warning: Warning| {
        let state = if Warnings::default().has(warning) { "on" } else { "off" };
        format!("{:<48}{state:<5}{}\n", warning.name(), warning.code())
    };
    let heading = "-W NAME and -W noNAME switch one warning; -W all, -W warn and -W ignore choose a set.\n\
        -W error makes the warnings that are on reject their module. Each name, its default and its code:\n\n";
    Warning::all().map(line).fold(heading.to_owned(), |text, line| text + &line)
}

impl Arguments {
    /// Does what is asked for in place of a check, if anything is.
    pub(super) fn answer(&self, config: &Config) -> Result<Option<ExitCode>, Failure> {
        if let Some((name, what)) = self.refused.0.first() {
            let message = format!("--{name} asks for {what}, which bantam does not provide; use Agda for this step");
            return Ok(Some(unsupported(&message)));
        }
        let text = match self.help_on {
            Some(Topic::Warning) => warning_list(),
            Some(Topic::Error) => "The codes of errors are listed in docs/errors.md.\n".to_owned(),
            Some(Topic::EmacsMode) => return Ok(Some(unsupported("bantam has no mode for Emacs"))),
            None if self.version => format!("bantam {}\n", env!("CARGO_PKG_VERSION")),
            None if self.numeric_version => format!("{AGDA_VERSION}\n"),
            None if self.print_agda_app_dir => format!("{}\n", driver::settings_folder().display()),
            None if self.setup && config.paths.is_empty() && !self.build_library => String::new(),
            None => return self.validate(config).map(|()| None),
        };
        output::print(&text)?;
        Ok(Some(ExitCode::SUCCESS))
    }

    fn validate(&self, config: &Config) -> Result<(), Failure> {
        if config.libraries == Libraries::None && !self.dependency_graph_include.is_empty() {
            return Err("--dependency-graph-include names a library, and --no-libraries reads none".into());
        }
        self.dependency_graph.iter().try_for_each(|path| output::check_target(path))?;
        let mut flags = Flags::default();
        flags.apply(config.flags.iter().map(String::as_str))?;
        for (kind, message) in flags.complaints {
            _ = writeln!(io::stderr(), "warning[{}]: {message}", kind.code());
        }
        Ok(())
    }

    /// What `--trace-imports` says before and after a module's diagnostics.
    pub(super) fn trace(&self, module: &ModuleReport) -> [String; 2] {
        let is_shown = |level| self.trace_imports >= Some(level) && !module.builtin && module.status != Status::Blocked;
        let before = is_shown(1).then(|| format!("Checking {} ({}).\n", module.name, module.file));
        let after = (is_shown(2) && module.status == Status::Ok).then(|| format!("Finished {}.\n", module.name));
        [before, after].map(Option::unwrap_or_default)
    }

    /// Writes the files that are asked for, once every module is accepted.
    pub(super) fn write_outputs(&self, graph: &Graph) -> Result<(), Failure> {
        let Some(path) = &self.dependency_graph else { return Ok(()) };
        let text = graph.as_graphviz(&self.dependency_graph_include)?;
        atomic::write(path, text.as_bytes()).map_err(|cause| format!("cannot write {}: {cause}", path.display()).into())
    }
}
