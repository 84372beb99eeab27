//! Checked modules that are kept between runs, and what has to be checked again.
//!
//! A module's result depends only on its [`Unit`] and on what its imports export. Each export has a version, which
//! stays as long as the export and the versions of its own imports do. So a result stands if its unit is the same and
//! its imports have the versions that it was made from.

mod query;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::query::{Module, library_folders};
use super::pipeline::{Checked, Export, Pipeline, Published};
use super::search::Location;
use super::unit::Unit;
use super::{Config, Error, Graph, ModuleReport, Observer, Report};
use crate::limits::memory;
use crate::scope::Index;
use crate::scope::ast::FileId;

/// The result of checking one module.
struct Kept {
    report: ModuleReport,
    export: Option<Export>,
    version: u64,
    import_versions: Vec<u64>,
    /// Made when it is first asked for.
    index: OnceLock<Index>,
}

pub(crate) struct Session {
    /// A change to it takes effect with [`Session::reload`].
    pub(crate) config: Config,
    graph: Graph,
    published: Published,
    kept: FxHashMap<FileId, Arc<Kept>>,
    /// Units whose kept result is that of another text.
    edited: FxHashSet<FileId>,
    /// Units that the graph no longer has. An import that is deleted is often typed again.
    retired: FxHashMap<Location, Unit>,
    free_ids: Vec<FileId>,
    id_count: u32,
    last_version: AtomicU64,
}

/// A run that was not interrupted.
pub(crate) struct Round {
    pub(crate) report: Report,
    /// The modules for which no kept result would do.
    pub(crate) checked: usize,
}

impl Session {
    /// It has no module until it is first reloaded.
    pub(crate) fn new(config: Config) -> Session {
        let (graph, kept, edited, retired, free_ids, last_version) = Default::default();
        let published = Published::new(0, 0);
        Session { config, graph, published, kept, edited, retired, free_ids, id_count: 0, last_version }
    }

    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Finds and reads every file again, as a fresh run would. Tells whether that run could differ from the last.
    pub(crate) fn reload(&mut self) -> Result<bool, Error> {
        let old = std::mem::replace(&mut self.graph, Graph::load(&self.config)?);
        let has_moved = old.warnings != self.graph.warnings
            || !old.units.iter().map(|unit| &unit.location).eq(self.graph.units.iter().map(|unit| &unit.location));
        self.retired.extend(old.units.into_iter().map(|unit| (unit.location.clone(), unit)));
        for unit in &mut self.graph.units {
            let earlier = self.retired.remove(&unit.location);
            unit.id = earlier.as_ref().map(|earlier| earlier.id).or_else(|| self.free_ids.pop()).unwrap_or_else(|| {
                self.id_count += 1;
                FileId(self.id_count - 1)
            });
            // Imports are places in a graph, which may shift. Their versions speak for them.
            if earlier.is_none_or(|earlier| Unit { imports: unit.imports.clone(), ..earlier } != *unit) {
                self.edited.insert(unit.id);
            }
        }
        let is_gone = |location: &Location| matches!(location, Location::File(path) if !path.is_file());
        for (_, unit) in self.retired.extract_if(|location, _| is_gone(location)) {
            self.kept.remove(&unit.id);
            self.edited.remove(&unit.id);
            self.free_ids.push(unit.id);
        }
        Ok(has_moved || self.graph.units.iter().any(|unit| self.edited.contains(&unit.id)))
    }

    /// Takes the overlay of `path` from the configuration without a look at any file, if that is enough.
    /// Otherwise it returns false, and a reload is due.
    pub(crate) fn edit(&mut self, path: &Path) -> bool {
        let (Some(place), Some(text)) = (self.place_of(path), self.config.overlays.get(path)) else {
            return self.place_of(path).is_none();
        };
        let unit = &mut self.graph.units[place];
        self.edited.insert(unit.id);
        unit.replace_body(text.as_bytes(), &self.config)
    }

    /// Where the graph has the file.
    fn place_of(&self, path: &Path) -> Option<usize> {
        let location = Location::File(path.to_owned());
        let has_name =
            |unit: &Unit| matches!(&unit.location, Location::File(own) if own.file_name() == path.file_name());
        self.graph.units.iter().position(|unit| has_name(unit) && unit.location.is_same(&location))
    }

    /// Starting threads costs more than checking most modules, so there are none if at most one has to be checked.
    fn jobs(&self) -> Option<usize> {
        let mut is_touched: Vec<bool> = Vec::with_capacity(self.graph.units.len());
        for unit in &self.graph.units {
            is_touched.push(self.edited.contains(&unit.id) || unit.imports.iter().any(|at| is_touched[at.0 as usize]));
        }
        let touched = is_touched.into_iter().filter(|&is_touched| is_touched).count();
        if touched <= 1 { Some(0) } else { self.config.jobs.map(usize::from) }
    }

    /// Brings every module up to date. If it is interrupted, what was finished by then is kept for the next run.
    pub(crate) fn run(&mut self, observer: &mut dyn Observer) -> Option<Round> {
        let units = &self.graph.units;
        self.published = Published::new(units.len(), self.id_count as usize);
        let pipeline = Pipeline { graph: &self.graph, config: &self.config, published: &self.published };
        // A module that runs out of memory is tried again, so its entry may be written twice.
        let (done, checked) = (Mutex::new(vec![None::<Arc<Kept>>; units.len()]), AtomicUsize::new(0));
        let lock = || done.lock().unwrap_or_else(PoisonError::into_inner);
        let report = pipeline.run(self.jobs(), observer, &|place| {
            let unit = &units[place];
            let version_of = |import: &FileId| lock()[import.0 as usize].as_ref().map_or(0, |kept| kept.version);
            let import_versions: Vec<u64> = unit.imports.iter().map(version_of).collect();
            let kept = match self.kept.get(&unit.id).filter(|kept| kept.import_versions == import_versions) {
                Some(kept) if !self.edited.contains(&unit.id) => kept.clone(),
                earlier => {
                    checked.fetch_add(1, Ordering::Relaxed);
                    Arc::new(self.keep(pipeline.check(unit, None), import_versions, earlier))
                }
            };
            if !memory::is_interrupted() {
                kept.export.iter().for_each(|export| pipeline.publish(place, export.clone()));
                lock()[place] = Some(kept.clone());
            }
            kept.report.clone()
        });
        let done = done.into_inner().unwrap_or_else(PoisonError::into_inner);
        let is_complete = done.iter().all(Option::is_some);
        for (unit, kept) in units.iter().zip(done).filter_map(|(unit, kept)| Some((unit, kept?))) {
            self.edited.remove(&unit.id);
            self.kept.insert(unit.id, kept);
        }
        is_complete.then(|| Round { report, checked: checked.into_inner() })
    }

    /// `earlier` is the module's last result, if it was made from the same imports.
    fn keep(&self, checked: Checked, import_versions: Vec<u64>, earlier: Option<&Arc<Kept>>) -> Kept {
        let Checked { report, mut export, .. } = checked;
        let unchanged = earlier.filter(|earlier| match (&earlier.export, &mut export) {
            (Some(old), Some(new)) if old.is_same_to_importers(new) => {
                // The interfaces of importers share parts of the old one, and tell some things apart by address.
                new.interface = old.interface.clone();
                true
            }
            (old, new) => old.is_none() && new.is_none(),
        });
        let version =
            unchanged.map_or_else(|| self.last_version.fetch_add(1, Ordering::Relaxed) + 1, |old| old.version);
        Kept { report, export, version, import_versions, index: OnceLock::new() }
    }
}
