//! Reads folders, each at most once in a run, and finds the source files under one.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Error;
use crate::syntax::literate;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    File,
    Folder,
    /// What it leads to is asked only if that matters.
    Link,
}

/// What a folder holds, by name.
pub(super) struct Listing(Vec<(OsString, Kind)>);

impl Listing {
    fn read(folder: &Path) -> io::Result<Listing> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let kind = match entry.file_type() {
                Ok(kind) if kind.is_file() => Kind::File,
                Ok(kind) if kind.is_dir() => Kind::Folder,
                _ => Kind::Link,
            };
            entries.push((entry.file_name(), kind));
        }
        entries.sort_unstable_by(|left, right| left.0.cmp(&right.0));
        Ok(Listing(entries))
    }

    /// The files of `folder`, which is the one listed, whose names start with `start` and go on as `admits` allows.
    pub(super) fn files(&self, folder: &Path, start: &str, admits: impl Fn(&[u8]) -> bool) -> Vec<PathBuf> {
        let first = self.0.partition_point(|(name, _)| name.as_encoded_bytes() < start.as_bytes());
        let mut files = Vec::new();
        for (name, kind) in &self.0[first..] {
            let Some(rest) = name.as_encoded_bytes().strip_prefix(start.as_bytes()) else { break };
            if admits(rest) {
                files.extend(Some(folder.join(name)).filter(|path| *kind == Kind::File || path.is_file()));
            }
        }
        files
    }
}

#[derive(Default)]
pub(super) struct Listings(RefCell<FxHashMap<OsString, Result<Rc<Listing>, io::ErrorKind>>>);

impl Listings {
    pub(super) fn of(&self, folder: &Path) -> io::Result<Rc<Listing>> {
        if let Some(known) = self.0.borrow().get(folder.as_os_str()) {
            return Ok(known.clone()?);
        }
        let listing = Listing::read(folder).map(Rc::new);
        self.0.borrow_mut().insert(folder.into(), listing.as_ref().cloned().map_err(io::Error::kind));
        listing
    }

    /// As [`source_files`], and adds each folder that it reads to `folders`.
    pub(super) fn walk(&self, root: &Path, folders: &mut Vec<PathBuf>) -> Result<Vec<PathBuf>, Error> {
        let mut files = Vec::new();
        let mut seen = FxHashSet::default();
        // Links wait at the back, so a folder that has two names is found under its real one.
        let mut waiting = VecDeque::from([(root.to_owned(), None)]);
        while let Some((folder, real)) = waiting.pop_front() {
            let real: PathBuf = real.map_or_else(|| folder.canonicalize(), Ok).map_err(Error::unreadable(&folder))?;
            let leads_above = real != root && root.starts_with(&real);
            if leads_above || !seen.insert(real.clone()) {
                continue;
            }
            for (name, kind) in &self.of(&folder).map_err(Error::unreadable(&folder))?.0 {
                let (path, text) = (folder.join(name), name.to_string_lossy());
                match kind {
                    _ if text.starts_with('.') || text == "_build" => {}
                    Kind::Folder => waiting.push_front((path, Some(real.join(name)))),
                    Kind::Link if path.is_dir() => waiting.push_back((path, None)),
                    _ if literate::split_name(&text).is_some() && (*kind == Kind::File || path.is_file()) => {
                        files.push(path);
                    }
                    _ => {}
                }
            }
            folders.push(folder);
        }
        files.sort();
        Ok(files)
    }
}

/// The source files under `root`, sorted, without those in `_build` and in hidden files and folders.
pub(crate) fn source_files(root: &Path) -> Result<Vec<PathBuf>, Error> {
    Listings::default().walk(root, &mut Vec::new())
}
