//! `bantam report`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use super::{Failure, output};
use crate::bench::render::page;
use crate::bench::{files, store};

const EXAMPLES: &str = "\
Examples:
  bantam bench --history history.jsonl
  bantam report history.jsonl              writes history.html";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A file written by `bantam bench --history` or `--out`
    history: PathBuf,
    /// Where the page goes; `-` is standard output [default: HISTORY with the extension .html]
    #[arg(short, long, alias = "html", value_name = "FILE")]
    out: Option<PathBuf>,
}

pub(super) fn warn(warnings: &[String]) {
    for warning in warnings {
        _ = writeln!(io::stderr(), "warning: {warning}");
    }
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let stored = store::read(&arguments.history)?;
    warn(&stored.warnings);
    let page = page::page(&stored.runs, &stored.warnings)?;
    let out = arguments.out.unwrap_or_else(|| arguments.history.with_extension("html"));
    if out.as_os_str() == "-" {
        output::print(&page)?;
    } else if out.exists() && out.canonicalize().ok() == arguments.history.canonicalize().ok() {
        return Err(format!("the page would overwrite {}: name another file with --out", out.display()).into());
    } else {
        files::replace(&out, page.as_bytes())?;
        output::print(&format!("wrote {}\n", out.display()))?;
    }
    Ok(ExitCode::SUCCESS)
}
