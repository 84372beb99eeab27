//! Runs a command under a time-out and measures it.
//!
//! The command is started by a supervisor, a fresh `bantam supervise`, for two reasons. A child's peak memory starts
//! at its parent's, and the benchmark process grows large. And the supervisor outlives an interrupted benchmark just
//! long enough to stop the command and all that it started.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::error::{Error, Result};
use super::files;
use super::results::{Cost, Samples, Verdict};

/// Agda's exit status for a file that does not check.
const AGDA_REJECTS: i32 = 42;

pub(super) struct Invocation {
    /// The program, then its arguments.
    pub(super) command: Vec<OsString>,
    pub(super) folder: PathBuf,
    pub(super) timeout: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Exit {
    Status(i32),
    Signal(i32),
    TimedOut,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Usage {
    exit: Exit,
    cpu_seconds: f64,
    pub(super) wall_seconds: f64,
    peak_bytes: u64,
}

pub(super) struct Finished {
    pub(super) usage: Usage,
    pub(super) stdout: String,
    pub(super) stderr: String,
}

pub(super) fn this_program() -> Result<PathBuf> {
    std::env::current_exe().map_err(|cause| Error::new(format!("cannot find bantam's own program: {cause}")))
}

impl Invocation {
    pub(super) fn run(&self) -> Result<Finished> {
        let program = this_program()?;
        let outputs = files::scratch()?;
        let mut supervisor = Command::new(&program)
            .arg("supervise")
            .arg(self.timeout.as_secs_f64().to_string())
            .arg(outputs.path())
            .arg("--")
            .args(&self.command)
            .current_dir(&self.folder)
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .map_err(Error::io("run", &program))?;
        let _lifeline = supervisor.stdin.take();
        let report = supervisor.wait_with_output().map_err(Error::io("wait for", &program))?;
        let usage = serde_json::from_slice(&report.stdout)
            .map_err(|_| Error::new(String::from_utf8_lossy(&report.stderr).trim().trim_start_matches("error: ")))?;
        let read = |name| {
            let path = outputs.path().join(name);
            std::fs::read(&path)
                .map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
                .map_err(Error::io("read", &path))
        };
        Ok(Finished { usage, stdout: read("stdout")?, stderr: read("stderr")? })
    }
}

impl Finished {
    pub(super) fn verdict(&self) -> Verdict {
        match self.usage.exit {
            Exit::Status(0) => Verdict::Ok,
            Exit::Status(1 | AGDA_REJECTS) => Verdict::Rejected,
            Exit::Status(2) => Verdict::Refused,
            Exit::Status(3) => Verdict::Unsupported,
            Exit::Status(4) => Verdict::Limit,
            Exit::Status(_) | Exit::Signal(_) => Verdict::Crashed,
            Exit::TimedOut => Verdict::TimedOut,
        }
    }

    /// How it ended and what it said, on one line.
    pub(super) fn explanation(&self) -> String {
        const LINES: usize = 4;
        let ending = match self.usage.exit {
            Exit::Status(status) => format!("exit status {status}"),
            Exit::Signal(signal) => format!("killed by signal {signal}"),
            Exit::TimedOut => return format!("stopped after {:.1} s", self.usage.wall_seconds),
        };
        // Errors lead standard error, but come last in a log on standard output.
        let lines: Vec<_> = match self.stderr.trim() {
            "" => self.stdout.lines().skip(self.stdout.lines().count().saturating_sub(LINES)).collect(),
            errors => errors.lines().take(LINES).collect(),
        };
        let said: String =
            lines.iter().map(|line| line.trim()).collect::<Vec<_>>().join(" ").chars().take(300).collect();
        if said.is_empty() { ending } else { format!("{ending}: {said}") }
    }
}

pub(super) fn cost(usages: &[Usage]) -> Option<Cost> {
    let samples = |figure: fn(&Usage) -> f64| Samples::new(usages.iter().map(figure).collect());
    (!usages.is_empty()).then(|| Cost {
        cpu_seconds: samples(|usage| usage.cpu_seconds),
        wall_seconds: samples(|usage| usage.wall_seconds),
        peak_bytes: samples(|usage| usage.peak_bytes as f64),
    })
}

/// The supervisor's side: runs `program` with its output in the folder `outputs`, until it ends, its time is up, or
/// our standard input closes.
pub(crate) fn supervise(program: &Path, arguments: &[OsString], timeout: Duration, outputs: &Path) -> Result<Usage> {
    let create = |name| File::create(outputs.join(name)).map_err(Error::io("write in", outputs));
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null()).stdout(create("stdout")?).stderr(create("stderr")?).process_group(0);
    let start = Instant::now();
    let child = command.spawn().map_err(Error::io("run", program))?.id() as libc::pid_t;

    let (ended, ending) = mpsc::channel();
    let orphaned = ended.clone();
    std::thread::spawn(move || ended.send(Some((wait(child), start.elapsed()))));
    std::thread::spawn(move || {
        io::stdin().read_to_end(&mut Vec::new()).ok();
        orphaned.send(None)
    });
    let first = ending.recv_timeout(timeout);
    let timed_out = matches!(first, Err(RecvTimeoutError::Timeout));
    // SAFETY: takes no pointers. The group is the one made for the command above.
    unsafe { libc::killpg(child, libc::SIGKILL) };
    let last = first.ok().flatten().or_else(|| ending.iter().flatten().next());
    let (waited, wall) = last.ok_or_else(|| Error::new(format!("lost track of {}", program.display())))?;
    let (exit, cpu_seconds, peak_bytes) = waited.map_err(Error::io("wait for", program))?;
    let exit = if timed_out { Exit::TimedOut } else { exit };
    Ok(Usage { exit, cpu_seconds, wall_seconds: wall.as_micros() as f64 / 1e6, peak_bytes })
}

/// How the child ended, its CPU time and its peak memory.
fn wait(child: libc::pid_t) -> io::Result<(Exit, f64, u64)> {
    let mut status = 0;
    // SAFETY: `rusage` is plain integers, and both pointers are to locals that outlive the call.
    let (result, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(child, &mut status, 0, &mut usage), usage)
    };
    if result < 0 {
        return Err(io::Error::last_os_error());
    }
    let exit = if libc::WIFEXITED(status) {
        Exit::Status(libc::WEXITSTATUS(status))
    } else {
        Exit::Signal(libc::WTERMSIG(status))
    };
    let microseconds = |time: libc::timeval| time.tv_sec as f64 * 1e6 + time.tv_usec as f64;
    let memory_unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    Ok((
        exit,
        (microseconds(usage.ru_utime) + microseconds(usage.ru_stime)) / 1e6,
        usage.ru_maxrss as u64 * memory_unit,
    ))
}
