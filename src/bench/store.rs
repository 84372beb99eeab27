//! Result files. One holds a run as JSON; a history holds a run on each line, so every reader takes either.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::path::Path;

use serde::Deserialize;

use super::error::{Error, Result};
use super::files;
use super::results::{FORMAT, Run};

/// The runs in a file, oldest first, and a warning for each line that was passed over.
pub(crate) struct Stored {
    pub(crate) runs: Vec<Run>,
    pub(crate) warnings: Vec<String>,
}

enum Unreadable {
    Newer(u64),
    Torn,
    Foreign(serde_json::Error),
}

impl std::fmt::Display for Unreadable {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Unreadable::Newer(format) => {
                write!(formatter, "format version {format} is newer than this bantam's, {FORMAT}: upgrade to read it")
            }
            Unreadable::Torn => write!(formatter, "the run is cut short, as by an interrupted write"),
            Unreadable::Foreign(cause) => write!(formatter, "not a result of `bantam bench` ({cause})"),
        }
    }
}

fn parse(bytes: &[u8]) -> std::result::Result<Run, Unreadable> {
    #[derive(Deserialize)]
    struct Header {
        format: u64,
    }
    let unreadable =
        |error: serde_json::Error| if error.is_eof() { Unreadable::Torn } else { Unreadable::Foreign(error) };
    match serde_json::from_slice(bytes).map_err(unreadable)? {
        Header { format } if format > FORMAT => Err(Unreadable::Newer(format)),
        Header { .. } => serde_json::from_slice(bytes).map_err(unreadable),
    }
}

/// Whether the file is lines of JSON objects, rather than one indented object or something else.
fn is_history(bytes: &[u8]) -> bool {
    let bytes = bytes.trim_ascii();
    let mut lines = bytes.split(|byte| *byte == b'\n');
    // A first write can be torn after its very first byte.
    bytes.is_empty() || lines.find(|line| *line != b"{").is_none_or(|line| line.starts_with(b"{\""))
}

/// Each run in the file, or why it cannot be read, with its line.
fn entries(bytes: &[u8]) -> Vec<(usize, std::result::Result<Run, Unreadable>)> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    if !is_history(bytes) {
        return vec![(1, parse(bytes))];
    }
    let lines = (1..).zip(bytes.split(|byte| *byte == b'\n'));
    lines.filter(|(_, line)| !line.trim_ascii().is_empty()).map(|(number, line)| (number, parse(line))).collect()
}

/// Holds until the file is closed.
fn lock(file: &File, kind: libc::c_int) -> io::Result<()> {
    // SAFETY: the descriptor is open for as long as `file` is borrowed.
    if unsafe { libc::flock(file.as_raw_fd(), kind) } == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut file = File::open(path).map_err(Error::io("read", path))?;
    // The lock only spares a warning about a line that is being written, so a pipe may go without.
    lock(&file, libc::LOCK_SH).ok();
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes).map_err(Error::io("read", path))?;
    Ok(bytes)
}

/// Fails unless there is at least one run.
pub(crate) fn read(path: &Path) -> Result<Stored> {
    let (mut runs, mut problems) = (Vec::new(), Vec::new());
    for (line, entry) in entries(&read_bytes(path)?) {
        match entry {
            Ok(run) => runs.push(run),
            Err(problem) => problems.push(format!("{}:{line}: {problem}", path.display())),
        }
    }
    if runs.is_empty() {
        return Err(Error::new(problems.pop().unwrap_or_else(|| format!("{} holds no run", path.display()))));
    }
    Ok(Stored { runs, warnings: problems.into_iter().map(|problem| format!("{problem}; skipped")).collect() })
}

/// What the file holds now. Fails if nothing could be written there, so that a long run is not made in vain.
fn present_contents(path: &Path) -> Result<Vec<u8>> {
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_dir() => Err(Error::new(format!("{} is a folder", path.display()))),
        Ok(metadata) if metadata.is_file() => read_bytes(path),
        Ok(_) => Ok(Vec::new()),
        Err(_) => tempfile::tempfile_in(files::folder_of(path)).map(|_| Vec::new()).map_err(Error::io("write", path)),
    }
}

/// Fails if writing to `path` would lose a history or a newer bantam's results.
pub(crate) fn check_replaceable(path: &Path) -> Result<()> {
    match entries(&present_contents(path)?).as_slice() {
        [(_, Err(newer @ Unreadable::Newer(_)))] => Err(Error::new(format!("{}: {newer}; it is kept", path.display()))),
        [_, _, ..] => {
            Err(Error::new(format!("{} is a history, and is kept: add to it with --history", path.display())))
        }
        _ => Ok(()),
    }
}

pub(crate) fn check_appendable(path: &Path) -> Result<()> {
    let bytes = present_contents(path)?;
    if is_history(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes)) {
        return Ok(());
    }
    Err(Error::new(format!("{} is not a history of `bantam bench`, and is left as it is", path.display())))
}

pub(super) fn to_line(run: &Run) -> String {
    serde_json::to_string(run).expect("a run has only strings as keys") + "\n"
}

pub(crate) fn write(run: &Run, path: &Path) -> Result<()> {
    check_replaceable(path)?;
    files::replace(path, to_line(run).as_bytes())
}

/// Adds the run, without its definitions, and returns warnings about the lines already there. Those never change.
pub(crate) fn append(run: &Run, path: &Path) -> Result<Vec<String>> {
    check_appendable(path)?;
    let mut brief = run.clone();
    brief.cases.iter_mut().flat_map(|case| &mut case.modules).for_each(|module| module.definitions.clear());
    let append = || -> io::Result<Vec<u8>> {
        let mut file = OpenOptions::new().read(true).append(true).create(true).open(path)?;
        lock(&file, libc::LOCK_EX)?;
        let mut before = Vec::new();
        file.read_to_end(&mut before)?;
        let separator = if before.last().is_some_and(|byte| *byte != b'\n') { "\n" } else { "" };
        if let Err(error) = file.write_all(format!("{separator}{}", to_line(&brief)).as_bytes()) {
            file.set_len(before.len() as u64)?;
            return Err(error);
        }
        file.sync_all()?;
        Ok(before)
    };
    let before = append().map_err(Error::io("add to", path))?;
    let problems = entries(&before).into_iter().filter_map(|(line, entry)| Some((line, entry.err()?)));
    Ok(problems.map(|(line, problem)| format!("{}:{line}: {problem}; kept as it is", path.display())).collect())
}
