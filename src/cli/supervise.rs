//! `bantam supervise`, the hidden command through which `bench` starts each run.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::Args;

use super::{Failure, output};
use crate::bench::process;

#[derive(Args)]
pub(super) struct Arguments {
    #[arg(value_parser = super::bench::seconds)]
    timeout: Duration,
    outputs: PathBuf,
    program: PathBuf,
    arguments: Vec<OsString>,
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let usage = process::supervise(&arguments.program, &arguments.arguments, arguments.timeout, &arguments.outputs)?;
    output::print(&serde_json::to_string(&usage)?)?;
    Ok(ExitCode::SUCCESS)
}
