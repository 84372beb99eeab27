//! Finds the source files under a folder.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::Error;
use crate::syntax::literate;

/// The source files under `root`, sorted, without those in `_build` and in hidden files and folders.
pub(crate) fn source_files(root: &Path) -> Result<Vec<PathBuf>, Error> {
    walk(root, &mut Vec::new())
}

/// As [`source_files`], and adds each folder that it reads to `folders`.
pub(super) fn walk(root: &Path, folders: &mut Vec<PathBuf>) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    let mut seen = FxHashSet::default();
    // Links wait at the back, so a folder that has two names is found under its real one.
    let mut waiting = VecDeque::from([root.to_owned()]);
    while let Some(folder) = waiting.pop_front() {
        let real = folder.canonicalize().map_err(Error::unreadable(&folder))?;
        let leads_above = real != root && root.starts_with(&real);
        if leads_above || !seen.insert(real) {
            continue;
        }
        folders.push(folder.clone());
        let entries = fs::read_dir(&folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let mut entries = entries.map_err(Error::unreadable(&folder))?;
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        for entry in entries {
            let (path, name) = (entry.path(), entry.file_name());
            let name = name.to_string_lossy();
            if name.starts_with('.') || name == "_build" {
                continue;
            }
            let kind = entry.file_type().map_err(Error::unreadable(&path))?;
            if kind.is_dir() {
                waiting.push_front(path);
            } else if kind.is_symlink() && path.is_dir() {
                waiting.push_back(path);
            } else if literate::split_name(&name).is_some() && (kind.is_file() || path.is_file()) {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}
