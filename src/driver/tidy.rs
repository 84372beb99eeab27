//! `--remove-unused-imports`: edits files in memory until nothing more can go, checking the result of each round.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::search::Location;
use super::unit::Unit;
use super::{Checker, Config, Error, Graph, Report, Status, removal};
use crate::syntax::{literate, source};

/// A file that can do with less.
pub(crate) struct Tidied {
    pub(crate) path: PathBuf,
    /// As it was read.
    pub(crate) old: String,
    pub(crate) new: String,
    /// Statements and names.
    pub(crate) removed: usize,
}

#[derive(Default)]
pub(crate) struct Tidying {
    pub(crate) files: Vec<Tidied>,
    /// The files that are left with unused imports, because something does not check without those.
    pub(crate) spared: Vec<String>,
}

fn check(config: &Config) -> Result<(Graph, Report), Error> {
    let graph = Graph::load(config)?;
    let report = Checker::new(&graph, config).run(&mut ());
    Ok((graph, report))
}

fn path_of(unit: &Unit) -> Option<&Path> {
    if let Location::File(path) = &unit.location { Some(path) } else { None }
}

/// Of the files that were edited, those that are nearest to a module that has failed: itself, or else its imports.
fn suspects(graph: &Graph, report: &Report, is_edited: impl Fn(&Unit) -> bool) -> FxHashSet<PathBuf> {
    let has_failed = |index: usize| !matches!(report.modules[index].status, Status::Ok | Status::Blocked);
    let mut is_involved: Vec<bool> = (0..graph.units.len()).map(has_failed).collect();
    let mut found = FxHashSet::default();
    for (index, unit) in graph.units.iter().enumerate().rev() {
        if is_involved[index] && is_edited(unit) {
            found.extend(path_of(unit).map(Path::to_owned));
        } else if is_involved[index] {
            unit.imports.iter().for_each(|import| is_involved[import.0 as usize] = true);
        }
    }
    found
}

/// What can be taken out of the files that `config` names. It is nothing unless all are accepted, before and after.
pub(crate) fn tidy(config: &Config) -> Result<Tidying, Error> {
    let mut config = Config { lists_removals: true, keep_going: false, ..config.clone() }.option("-WUnusedImports");
    let (mut graph, mut report) = check(&config)?;
    let named: FxHashSet<PathBuf> =
        graph.units.iter().filter(|it| it.is_named).filter_map(path_of).map(Path::to_owned).collect();
    let (mut files, mut spared) = (BTreeMap::<PathBuf, Tidied>::new(), FxHashSet::default());
    while report.status() == Status::Ok {
        let mut round = BTreeMap::new();
        for (unit, module) in graph.units.iter().zip(&report.modules).filter(|(_, module)| !module.removals.is_empty())
        {
            let Some(path) = path_of(unit).filter(|&path| named.contains(path) && !spared.contains(path)) else {
                continue;
            };
            let (old, before, earlier) = match files.get(path) {
                Some(file) => (file.old.clone(), file.new.clone(), file.removed),
                None => {
                    fs::read_to_string(path).map(|text| (text.clone(), text, 0)).map_err(Error::unreadable(path))?
                }
            };
            if source::decode(before.clone().into()).text != unit.text {
                return Err(Error::Invalid(format!("{} changed while it was being checked", unit.file)));
            }
            let new = removal::apply(&before, &unit.text, &literate::code(&unit.text, unit.format), &module.removals);
            let removed = earlier + module.removals.iter().map(|it| it.names.len().max(1)).sum::<usize>();
            if new.len() < before.len() {
                round.insert(path.to_owned(), Tidied { path: path.to_owned(), old, new, removed });
            }
        }
        if round.is_empty() {
            break;
        }
        let mut trial = config.clone();
        trial.overlays.extend(round.values().map(|file| (file.path.clone(), file.new.clone())));
        let (tried, outcome) = check(&trial)?;
        if outcome.status() == Status::Ok {
            (config, graph, report) = (trial, tried, outcome);
            files.append(&mut round);
        } else {
            let suspects =
                suspects(&tried, &outcome, |unit| path_of(unit).is_some_and(|path| round.contains_key(path)));
            if suspects.is_empty() { spared.extend(round.into_keys()) } else { spared.extend(suspects) }
        }
    }
    let spared = graph.units.iter().filter(|unit| path_of(unit).is_some_and(|path| spared.contains(path)));
    Ok(Tidying { spared: spared.map(|unit| unit.file.clone()).collect(), files: files.into_values().collect() })
}
