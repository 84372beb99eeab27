//! `bantam gen`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueHint, value_parser};

use super::{Failure, output};
use crate::bench::generate::{self, Family, MAX_SIZE};

const EXAMPLES: &str = "\
Examples:
  bantam gen deep-records --size 100 > Deep.agda
  bantam gen library --size 1000000 --out big && bantam check big";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The kind of program
    family: Family,
    /// How large it is
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..=MAX_SIZE))]
    size: u64,
    /// Picks one of the programs of that size
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Write into this folder and print the path of the main file [default: print the text]
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath, required_if_eq("family", "library"))]
    out: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let sources = arguments.family.generate(arguments.size, arguments.seed);
    match arguments.out {
        Some(folder) => output::print(&format!("{}\n", generate::write(&sources, &folder)?.display()))?,
        None => sources.iter().try_for_each(|source| output::print(&source.text))?,
    }
    Ok(ExitCode::SUCCESS)
}
