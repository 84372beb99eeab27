//! `bantam lsp`.

use std::process::ExitCode;

use clap::Args;

use super::Failure;
use super::input::{AGDA_OPTIONS, Input};

#[derive(Args)]
#[command(after_help = AGDA_OPTIONS, args_override_self = true, mut_arg("paths", |paths| paths.hide(true)))]
pub(super) struct Arguments {
    /// Accepted for the clients that pass it: there is no other transport
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    input: Input,
}

/// As the protocol asks, the status is 1 unless the client has sent `shutdown`.
pub(super) fn run(arguments: Arguments, agda_flags: Vec<String>) -> Result<ExitCode, Failure> {
    let config = arguments.input.into_config(agda_flags);
    if !config.paths.is_empty() {
        return Err("`bantam lsp` takes no path: it checks the files that the editor opens".into());
    }
    Ok(if crate::lsp::serve(config)? { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
