//! The command line: arguments, exit status, and a file for each subcommand.

mod agda;
mod bench;
mod check;
mod compare;
mod generate;
mod input;
mod json;
mod lsp;
mod output;
mod profile;
mod report;
mod revisions;
mod runtime;
mod supervise;
mod tidy;
mod watch;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::driver::Status;
use crate::limits::{memory, overflow, system};
use crate::options::flags;

pub use crate::limits::allocator::Allocator;

const EXAMPLES: &str = "\
Examples:
  bantam Main.agda                   check a file and what it imports
  bantam check                       check the library that this folder is in
  bantam check -i lib --safe src     check a folder, with imports from lib
  bantam profile --html p.html src   find out where the time goes

Exit status: 0 accepted, 1 rejected, 2 wrong usage, 3 unsupported feature, 4 past a limit.";

/// A fast type checker, profiler and benchmark tool for Agda 2.8.0 source.
#[derive(Parser)]
#[command(name = "bantam", version, after_help = EXAMPLES, arg_required_else_help = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check files, folders or a library (the default command)
    Check(Box<check::Arguments>),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp(Box<lsp::Arguments>),
    /// Show where the time goes, and what η costs
    Profile(Box<profile::Arguments>),
    /// Write an Agda program of any size, to benchmark with
    Gen(generate::Arguments),
    /// Measure a suite or a library
    Bench(Box<bench::Arguments>),
    /// Say what changed between two benchmark runs or git revisions, and fail on a regression
    Compare(Box<compare::Arguments>),
    /// Make an HTML page from a benchmark history
    Report(report::Arguments),
    #[command(hide = true)]
    Supervise(supervise::Arguments),
    /// Print a script that completes bantam's arguments in a shell
    Completions { shell: clap_complete::Shell },
}

/// Why a command could not do its job. It is printed, and the exit status is 2.
pub(crate) type Failure = Box<dyn std::error::Error>;

const USAGE: u8 = 2;

fn exit_code(status: Status) -> ExitCode {
    ExitCode::from(match status {
        Status::Ok => 0,
        Status::Rejected | Status::Blocked => 1,
        Status::Unsupported => 3,
        Status::Limit => 4,
    })
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    overflow::catch_overflows();
    run(std::env::args_os().collect()).unwrap_or_else(|failure| {
        if failure.downcast_ref::<io::Error>().is_none_or(|error| error.kind() != io::ErrorKind::BrokenPipe) {
            _ = writeln!(io::stderr(), "error: {failure}");
        }
        ExitCode::from(USAGE)
    })
}

fn run(mut words: Vec<OsString>) -> Result<ExitCode, Failure> {
    default_to_check(&mut words);
    if words.get(1).is_some_and(|command| command == "check" || command == "profile") {
        let heap_limit = runtime::take_heap_limit(&mut words)?;
        // It is a bound that was chosen for some other machine, while --max-memory is meant for this one.
        let is_overridden = words.iter().any(|word| word.as_encoded_bytes().starts_with(b"--max-memory"));
        if let Some(limit) = heap_limit.filter(|_| !is_overridden) {
            memory::set_limit(limit.min(system::default_limit()));
        }
    }
    let agda_flags = take_agda_flags(&mut words);
    if words.get(1).is_some_and(|command| command == "check") {
        agda::respell(&mut words);
    }
    match Arguments::parse_from(words).command {
        Command::Check(arguments) => check::run(*arguments, agda_flags),
        Command::Lsp(arguments) => lsp::run(*arguments, agda_flags),
        Command::Gen(arguments) => generate::run(arguments),
        Command::Bench(arguments) => bench::run(*arguments),
        Command::Compare(arguments) => compare::run(*arguments),
        Command::Report(arguments) => report::run(arguments),
        Command::Supervise(arguments) => supervise::run(arguments),
        Command::Profile(arguments) => profile::run(*arguments, agda_flags),
        Command::Completions { shell } => completions(shell),
    }
}

/// `bantam FILE` means `bantam check FILE`. A bare word that names nothing is left to be a mistyped command.
fn default_to_check(words: &mut Vec<OsString>) {
    let Some(first) = words.get(1) else { return };
    let text = first.to_string_lossy();
    let is_ours = matches!(&*text, "help" | "-h" | "--help" | "-V" | "--version") || Command::has_subcommand(&text);
    if !is_ours && (text.starts_with(['-', '+']) || text.contains(['.', '/']) || std::path::Path::new(first).exists()) {
        words.insert(1, "check".into());
    }
}

/// Agda's options depend on their order, and share one parser with pragmas, so they do not go through clap.
fn take_agda_flags(words: &mut Vec<OsString>) -> Vec<String> {
    let mut taken = Vec::new();
    if !words.get(1).is_some_and(|command| command == "check" || command == "profile" || command == "lsp") {
        return taken;
    }
    let mut index = 2;
    while words.get(index).is_some_and(|word| word != "--") {
        match words[index].to_str().and_then(flags::extent) {
            Some(count) => {
                let end = words.len().min(index + count);
                taken.extend(words.drain(index..end).map(|word| word.to_string_lossy().into_owned()));
            }
            None => index += 1,
        }
    }
    taken
}

fn completions(shell: clap_complete::Shell) -> Result<ExitCode, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "bantam", &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(ExitCode::SUCCESS)
}
