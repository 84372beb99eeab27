//! Says when a file that a run has read, or would read, may have changed.
//!
//! Folders are watched, and not files, since editors save by renaming. An event is only a reason to look again.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use notify::{EventKind, RecursiveMode, Watcher as _};

use super::search::Location;
use super::{Config, Error, Graph, Libraries, library};
use crate::syntax::{self, literate};

/// What runs depend on.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Interests {
    /// A source file or a subfolder matters in each of these.
    folders: BTreeSet<PathBuf>,
    /// Files that matter whatever their names: a list of libraries, and the targets of links.
    files: BTreeSet<PathBuf>,
    /// The folder of the `libraries` and `defaults` files.
    settings: Option<PathBuf>,
}

impl Interests {
    /// Those of every run with this configuration.
    pub(crate) fn new(config: &Config) -> Interests {
        let mut interests = Interests::default();
        if config.libraries != Libraries::None {
            interests.settings = std::path::absolute(library::settings_folder()).ok();
            interests.folders.extend(interests.settings.clone());
            config.library_file.iter().flat_map(std::path::absolute).for_each(|list| interests.add_file(&list));
        }
        interests
    }

    pub(crate) fn add_file(&mut self, path: &Path) {
        self.folders.extend(path.parent().map(Path::to_owned));
        self.files.insert(path.to_owned());
    }

    pub(crate) fn add_graph(&mut self, graph: &Graph) {
        let (mut roots, mut names) = (BTreeSet::from_iter(graph.roots.iter().map(PathBuf::as_path)), BTreeSet::new());
        for unit in &graph.units {
            let Location::File(path) = &unit.location else { continue };
            self.folders.extend(path.parent().map(Path::to_owned));
            if path.is_symlink() {
                path.canonicalize().into_iter().for_each(|target| self.add_file(&target));
            }
            roots.extend(path.ancestors().nth(unit.name.split('.').count()));
            names.insert(unit.name.clone());
            if !unit.problems.is_empty() {
                let imports = syntax::scan(&literate::code(&unit.text, unit.format)).imports;
                names.extend(imports.into_iter().map(|import| import.text));
            }
        }
        // A file may appear for a module that is missing, or a second one for a module that is not.
        let prefixes = names.iter().flat_map(|name| name.match_indices('.').map(|(end, _)| &name[..end]));
        for prefix in BTreeSet::from_iter(prefixes).into_iter().chain([""]) {
            let relative: PathBuf = prefix.split_terminator('.').collect();
            self.folders.extend(roots.iter().map(|root| root.join(&relative)).filter(|folder| folder.is_dir()));
        }
        self.folders.extend(graph.folders.iter().cloned());
    }

    /// An `.agda-lib` file may appear in any folder above, and any of those may be replaced.
    fn watched(&self) -> BTreeSet<PathBuf> {
        self.folders.iter().flat_map(|folder| folder.ancestors()).map(Path::to_owned).collect()
    }

    fn is_inside(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        !name.starts_with('.') && name != "_build" && path.parent().is_some_and(|folder| self.folders.contains(folder))
    }

    fn has_file(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.ends_with(".agda-lib")
            || self.files.contains(path)
            || path.parent() == self.settings.as_deref()
            || (literate::split_name(&name).is_some() && self.is_inside(path))
    }
}

pub(crate) struct Watcher {
    on_change: Arc<dyn Fn() + Send + Sync>,
    interests: Interests,
    /// A folder has come or gone, so that a watch may be missing, or be on a folder that is no more.
    is_outdated: Arc<AtomicBool>,
    watches: Option<notify::RecommendedWatcher>,
}

impl Watcher {
    /// `on_change` is called on any thread.
    pub(crate) fn new(on_change: impl Fn() + Send + Sync + 'static) -> Watcher {
        let (interests, is_outdated, watches) = Default::default();
        Watcher { on_change: Arc::new(on_change), interests, is_outdated, watches }
    }

    /// Watches these from now on. New watches count as a change, since one may have come just before them.
    pub(crate) fn follow(&mut self, interests: Interests) -> Result<(), Error> {
        if !self.is_outdated.swap(false, Ordering::Relaxed) && interests == self.interests {
            return Ok(());
        }
        self.interests = interests.clone();
        let (on_change, is_outdated, watched) = (self.on_change.clone(), self.is_outdated.clone(), interests.watched());
        let handle = move |event: notify::Result<notify::Event>| {
            let is_folder = |path: &PathBuf| watched.contains(path) || (interests.is_inside(path) && path.is_dir());
            match event {
                Ok(event) if matches!(event.kind, EventKind::Access(_)) => return,
                Ok(event) if !event.need_rescan() && !event.paths.iter().any(is_folder) => {
                    if !event.paths.iter().any(|path| interests.has_file(path)) {
                        return;
                    }
                }
                _ => is_outdated.store(true, Ordering::Relaxed),
            }
            on_change();
        };
        let refused = |cause| Error::Invalid(format!("cannot watch for changes: {cause}"));
        let mut watches = notify::recommended_watcher(handle).map_err(refused)?;
        for folder in self.interests.watched() {
            // A folder that is missing or closed to us is seen from the one above when that changes.
            match watches.watch(&folder, RecursiveMode::NonRecursive) {
                Err(cause) if matches!(cause.kind, notify::ErrorKind::MaxFilesWatch) => return Err(refused(cause)),
                _ => {}
            }
        }
        self.watches = Some(watches);
        (self.on_change)();
        Ok(())
    }
}
