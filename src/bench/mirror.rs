//! A copy of a case's sources for one run of a peer, which finds no interface file there and may write what it likes.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use super::error::{Error, Result};
use super::files::{self, folder_of};
use super::results::{Case, Verdict};
use super::suite::Input;
use crate::driver;

/// All paths are in the copy, where files lie to each other as the originals do.
pub(super) struct Mirror {
    /// An empty folder beside the copy.
    pub(super) spare: PathBuf,
    /// The file or folder to check.
    pub(super) path: PathBuf,
    /// The folders that module names start from. There is at least one.
    pub(super) roots: Vec<PathBuf>,
    /// Every source file.
    pub(super) files: Vec<PathBuf>,
    /// The case's flags, without those that point at the originals.
    pub(super) flags: Vec<String>,
}

impl Mirror {
    pub(super) fn make(case: &Case, input: &Input, scratch: &Path) -> Result<Mirror> {
        let (flags, includes) = without_search_flags(&case.flags);
        let path = resolve(&input.folder.join(&input.path))?;
        let (mut sources, mut roots) = (BTreeSet::new(), BTreeSet::new());
        for module in &case.modules {
            let Some(file) = module.file.as_ref().map(|file| input.folder.join(file)) else { continue };
            roots.extend(file.ancestors().nth(module.name.split('.').count()).map(Path::to_owned));
            sources.insert(file);
        }
        // Having given up, bantam may not have reached every import, so the peer gets all that it could reach.
        if case.outcome.verdict != Verdict::Ok || roots.is_empty() {
            roots.extend(includes.iter().filter_map(|include| input.folder.join(include).canonicalize().ok()));
            if !roots.iter().any(|root| path.starts_with(root) || root.starts_with(&path)) {
                roots.insert(if path.is_dir() { path.clone() } else { folder_of(&path).to_owned() });
            }
            sources.extend(roots.iter().flat_map(|root| driver::source_files(root).unwrap_or_default()));
        }

        let scratch = scratch.canonicalize().map_err(Error::io("read", scratch))?;
        let copy = |original: &Path| -> PathBuf {
            let parts = original.components().filter(|part| matches!(part, Component::Normal(_)));
            scratch.join("copy").join(parts.collect::<PathBuf>())
        };
        let spare = scratch.join("spare");
        let folders: BTreeSet<&Path> = sources.iter().flat_map(|file| file.ancestors().skip(1)).collect();
        for folder in folders.iter().copied().chain(roots.iter().map(PathBuf::as_path)).map(copy).chain([spare.clone()])
        {
            fs::create_dir_all(&folder).map_err(Error::io("create", &folder))?;
        }
        for file in &sources {
            fs::copy(file, copy(file)).map_err(Error::io("copy", file))?;
        }
        if !flags.iter().any(|flag| flag == "--no-libraries") {
            for file in folders.into_iter().flat_map(library_files) {
                files::replace(&copy(&file), without_dependencies(&files::read_text(&file)?).as_bytes())?;
            }
        }
        let copies = |originals: BTreeSet<PathBuf>| originals.iter().map(|original| copy(original)).collect();
        Ok(Mirror { spare, path: copy(&path), roots: copies(roots), files: copies(sources), flags })
    }
}

/// As the driver does: a file keeps its own name, even where it is a link.
fn resolve(path: &Path) -> Result<PathBuf> {
    match path.file_name().filter(|_| !path.is_dir()) {
        Some(name) => Ok(resolve(folder_of(path))?.join(name)),
        None => path.canonicalize().map_err(Error::io("read", path)),
    }
}

pub(super) fn library_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| path.to_string_lossy().ends_with(".agda-lib") && path.is_file()).collect()
}

/// A library's flags must still hold, but its `depend` field would lead back to installed originals.
fn without_dependencies(library: &str) -> String {
    let mut in_depend = false;
    let is_kept = |line: &&str| {
        if line.starts_with(char::is_alphabetic) {
            in_depend = line.starts_with("depend");
        }
        !in_depend
    };
    library.split_inclusive('\n').filter(is_kept).collect()
}

/// The flags that do not say where modules are, and the include folders among those that do.
fn without_search_flags(flags: &[String]) -> (Vec<String>, Vec<&str>) {
    let (mut kept, mut includes) = (Vec::new(), Vec::new());
    let mut words = flags.iter();
    while let Some(word) = words.next() {
        let (name, attached) = match word.split_once('=').filter(|_| word.starts_with("--")) {
            Some(parts) => parts,
            None if word.starts_with("--") => (word.as_str(), ""),
            None => word.split_at_checked(2).unwrap_or((word, "")),
        };
        if !matches!(name, "-i" | "--include-path" | "-l" | "--library" | "--library-file") {
            kept.push(word.clone());
            continue;
        }
        let value = if attached.is_empty() { words.next().map(String::as_str) } else { Some(attached) };
        includes.extend(value.filter(|_| matches!(name, "-i" | "--include-path")));
    }
    (kept, includes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn search_flags_go_in_every_spelling() {
        let flags =
            ["-i", "a", "--safe", "-ib", "--include-path=c", "-l", "d", "--library-file=e", "-j2"].map(String::from);
        assert_eq!(without_search_flags(&flags), (vec!["--safe".to_owned(), "-j2".to_owned()], vec!["a", "b", "c"]));
    }

    #[test]
    fn a_library_keeps_all_but_its_dependencies() {
        let library = "name: a\ndepend: b\n-- and\n  c\nflags: --safe\n  --without-K\n";
        assert_eq!(without_dependencies(library), "name: a\nflags: --safe\n  --without-K\n");
    }
}
