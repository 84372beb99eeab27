//! Reads source files, from memory or from the disk, and many at once on several threads.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, panic, thread};

use rustc_hash::FxHashMap;

use super::search::Location;
use super::unit::Unit;
use super::{Config, Error};
use crate::syntax::outline::Outline;

/// A thread costs about as much to start as this many files cost to read.
const FILES_PER_THREAD: usize = 16;

pub(super) type Scanned = io::Result<(Unit, Outline)>;

pub(super) struct Reader<'a> {
    pub(super) texts: FxHashMap<&'a Path, &'a [u8]>,
    pub(super) working_folder: PathBuf,
}

impl<'a> Reader<'a> {
    pub(super) fn new(config: &'a Config) -> Result<Reader<'a>, Error> {
        let working_folder = env::current_dir().map_err(Error::unreadable(Path::new(".")))?;
        let texts = config.texts.iter().map(|(path, text)| (path.as_path(), text.as_slice()));
        let overlays = config.overlays.iter().map(|(path, text)| (path.as_path(), text.as_bytes()));
        Ok(Reader { texts: texts.chain(overlays).collect(), working_folder })
    }

    /// A path as the user would write it.
    pub(super) fn show(&self, path: &Path) -> String {
        match path.strip_prefix(&self.working_folder).unwrap_or(path).to_string_lossy() {
            shown if shown.is_empty() => ".".to_owned(),
            shown => shown.into_owned(),
        }
    }

    pub(super) fn describe(&self, location: &Location) -> String {
        match location {
            Location::Builtin(name) => format!("<builtin>/{}.agda", name.replace('.', "/")),
            Location::File(path) => self.show(path),
        }
    }

    /// The bytes of a file, or `None` if there are more than `limit`.
    pub(super) fn read(&self, path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
        if let Some(text) = self.texts.get(path) {
            return Ok((text.len() as u64 <= limit).then(|| text.to_vec()));
        }
        let file = fs::File::open(path)?;
        let size = file.metadata()?.len();
        if size > limit {
            return Ok(None);
        }
        // With room for one byte more, a read that gives just the size shows that the file ends there.
        let mut bytes = vec![0; size as usize + 1];
        let count = (&file).read(&mut bytes).unwrap_or(0);
        bytes.truncate(count);
        if count == 0 || count as u64 != size {
            file.take(limit + 1).read_to_end(&mut bytes)?;
        }
        Ok((bytes.len() as u64 <= limit).then_some(bytes))
    }

    /// Reads each file, on at most `jobs` threads. The results come in any order.
    pub(super) fn read_all(&self, files: &[Location], config: &Config, jobs: usize) -> Vec<(usize, Scanned)> {
        let next = AtomicUsize::new(0);
        let work = || {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let read = |number| Some((number, Unit::read(files.get(number).cloned()?, self, config)));
            numbers.map_while(read).collect::<Vec<_>>()
        };
        thread::scope(|scope| {
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let others: Vec<_> = (1..jobs.min(files.len() / FILES_PER_THREAD)).map_while(spawn).collect();
            let mut all = work();
            for other in others {
                all.extend(other.join().unwrap_or_else(|payload| panic::resume_unwind(payload)));
            }
            all
        })
    }
}
