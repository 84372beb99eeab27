//! The terminal: standard output that may close early, colour, and the progress bar.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressStyle};

use super::Failure;
use crate::atomic;
use crate::diagnostic::render::Colour;
use crate::driver::{ModuleReport, Observer};
use crate::syntax::literate;

/// A run shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

static HAS_FAILED: AtomicBool = AtomicBool::new(false);

/// Whether a write has failed, if only because the reader has gone.
pub(super) fn has_failed() -> bool {
    HAS_FAILED.load(Ordering::Relaxed)
}

/// Writes to standard output. A reader that has gone is no fault: the exit status still gives the verdict.
pub(super) fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    match out
        .write_all(text.as_bytes())
        .and_then(|()| out.flush())
        .inspect_err(|_| HAS_FAILED.store(true, Ordering::Relaxed))
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(io::Error::new(error.kind(), format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Refuses, before a long run, a target that cannot be written or that is surely meant as an input.
pub(super) fn check_target(path: &Path) -> Result<(), Failure> {
    let name = path.to_string_lossy();
    let fault = if literate::split_name(&name).is_some() || name.ends_with(".agda-lib") {
        "a report must not take the place of Agda source"
    } else if path.is_dir() {
        "it is a folder"
    } else if !atomic::folder_of(path).is_dir() {
        "its folder does not exist"
    } else {
        return Ok(());
    };
    Err(format!("cannot write {name}: {fault}").into())
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum When {
    Auto,
    Always,
    Never,
}

impl When {
    pub(super) fn colour(self) -> Colour {
        let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || env::var_os("TERM").is_some_and(|name| name == "dumb");
        match self {
            When::Always => Colour::On,
            When::Auto if !is_refused && io::stdout().is_terminal() => Colour::On,
            _ => Colour::Off,
        }
    }
}

/// A bar on standard error, if that is a terminal and the run is long.
pub(super) struct Progress {
    total: u64,
    done: u64,
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub(super) fn new(total: usize) -> Progress {
        Progress { total: total as u64, done: 0, started: Instant::now(), bar: None }
    }

    /// Runs `write` with the bar out of its way.
    pub(super) fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Observer for Progress {
    fn progress(&mut self, module: &ModuleReport) {
        self.done += 1;
        if self.bar.is_none() && self.started.elapsed() > PATIENCE {
            let style = ProgressStyle::with_template("[{bar:30}] {pos}/{len} {wide_msg}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
            self.bar = Some(ProgressBar::new(self.total).with_style(style));
        }
        if let Some(bar) = &self.bar {
            bar.set_position(self.done);
            bar.set_message(module.name.clone());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
