//! `bantam check --watch`.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::check::Style;
use super::{Failure, output};
use crate::driver::{Config, Interests, Session, Watcher};

/// One save or one switch of branch is many events. They are taken to be over after this long without another.
const QUIET: Duration = Duration::from_millis(15);
/// Files that never come to rest are checked as they are after this long.
const PATIENCE: Duration = Duration::from_secs(1);

const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J\x1b[3J";

/// Prints what a fresh run would. Standard output has nothing else, so our own line goes to standard error.
fn round(session: &mut Session, style: &Style, started: Instant) -> Result<(), Failure> {
    if style.is_for_people() && io::stdout().is_terminal() {
        output::print(CLEAR_SCREEN)?;
    }
    let mut printer = style.printer(session.graph());
    let round = session.run(&mut printer).ok_or("the run was interrupted")?;
    printer.finish(session.graph(), &session.config, &round.report)?;
    let (checked, total) = (round.checked, round.report.modules.len());
    _ = writeln!(io::stderr(), "watching; checked {checked} of {total} modules in {:.0?}", started.elapsed());
    Ok(())
}

/// It ends only with a first run that cannot start, or when nobody reads the output.
pub(super) fn run(config: Config, style: &Style) -> Result<ExitCode, Failure> {
    let (sender, changes) = mpsc::channel();
    let mut watcher = Watcher::new(move || _ = sender.send(()));
    let (mut session, mut started) = (Session::new(config), Instant::now());
    let (mut loaded, mut last_failure) = (Ok(session.reload()?), None);
    loop {
        let mut interests = Interests::new(&session.config);
        interests.add_graph(session.graph());
        watcher.follow(interests)?;
        match loaded {
            Ok(has_changed) if last_failure.take().is_some() || has_changed => {
                if let Err(failure) = round(&mut session, style, started) {
                    _ = writeln!(io::stderr(), "error: {failure}");
                }
            }
            Err(failure) if last_failure.as_ref() != Some(&failure) => {
                _ = writeln!(io::stderr(), "error: {failure}");
                last_failure = Some(failure);
            }
            _ => {}
        }
        if output::has_failed() {
            return Ok(ExitCode::SUCCESS);
        }
        changes.recv()?;
        let first = Instant::now();
        while first.elapsed() < PATIENCE && changes.recv_timeout(QUIET).is_ok() {}
        started = Instant::now();
        loaded = session.reload().map_err(|failure| failure.to_string());
    }
}
