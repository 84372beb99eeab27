//! Follows imports from the named files, and numbers the modules so that each comes after its imports.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::library::{Catalogue, Project};
use super::search::{Found, Location, Search};
use super::unit::{Unit, stem_and_format};
use super::{Config, Dialect, Error};
use crate::diagnostic::{Diagnostic, Fallible, Problem, Span};
use crate::options::flags::Flags;
use crate::scope::{self, ast::FileId};
use crate::stats::clock;
use crate::syntax;
use crate::syntax::outline::{Mention, Outline};

/// How many modules of a long cycle are named at each of its ends.
const CYCLE_ENDS: usize = 8;

#[derive(Default)]
pub(crate) struct Graph {
    /// Indexed by [`FileId`].
    pub(super) units: Vec<Unit>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The include path.
    pub(super) roots: Vec<PathBuf>,
    /// The folders in which every source file was taken.
    pub(super) folders: Vec<PathBuf>,
    /// The processor time that finding, reading and scanning the files took.
    pub(crate) load_time: Duration,
}

impl Graph {
    pub(crate) fn load(config: &Config) -> Result<Graph, Error> {
        let started = clock::processor_time(clock::Of::Thread);
        let mut command_line = Flags::default();
        command_line.apply(config.flags.iter().map(String::as_str)).map_err(Error::Invalid)?;
        // They are about no file, so the command line reports them itself.
        command_line.complaints.clear();
        let mut catalogue = Catalogue::new(config);
        let search = Search::new(config, &mut catalogue)?;
        let mut loader = Loader {
            config,
            command_line,
            catalogue,
            search: &search,
            nodes: Vec::new(),
            by_location: FxHashMap::default(),
            by_name: FxHashMap::default(),
            finished: 0,
        };
        let named: Vec<_> = search.named.iter().map(|path| loader.add_named(path)).collect::<Result<_, _>>()?;
        named.into_iter().try_for_each(|node| loader.follow_imports(node))?;
        let mut nodes = loader.nodes;
        nodes.retain(|node| matches!(node.visit, Visit::Done(_)));
        nodes.sort_by_key(|node| node.visit);
        Ok(Graph {
            units: (0..).zip(nodes).map(|(place, node)| Unit { id: FileId(place), ..node.unit }).collect(),
            roots: search.roots.iter().map(|root| root.to_path_buf()).collect(),
            folders: search.folders.clone(),
            warnings: loader.catalogue.warnings,
            load_time: clock::processor_time(clock::Of::Thread).saturating_sub(started),
        })
    }

    pub(crate) fn module_count(&self) -> usize {
        self.units.len()
    }

    /// The places in a report of what the module with this place imports.
    pub(crate) fn imports(&self, index: usize) -> impl Iterator<Item = usize> {
        self.units[index].imports.iter().map(|id| id.0 as usize)
    }

    /// The decoded source of the module with this place in a report.
    pub(crate) fn text(&self, index: usize) -> &str {
        &self.units[index].text
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Visit {
    Waiting,
    /// On the path of imports being followed.
    Open,
    Done(u32),
}

enum Import {
    Implicit(&'static str),
    Written(Mention),
}

struct Node {
    unit: Unit,
    /// The folder, if it is not on the include path, under which this file's name leads to it.
    own_root: Option<Rc<Path>>,
    /// Those not yet followed, the next one last.
    imports: Vec<Import>,
    visit: Visit,
}

struct Loader<'a> {
    config: &'a Config,
    command_line: Flags,
    catalogue: Catalogue<'a>,
    search: &'a Search<'a>,
    nodes: Vec<Node>,
    by_location: FxHashMap<Location, usize>,
    by_name: FxHashMap<(Option<Rc<Path>>, String), usize>,
    finished: u32,
}

/// The folder under which the module `name` would be the file `path`.
fn root_for(path: &Path, name: &str) -> Option<Rc<Path>> {
    let mut parts = name.rsplit('.');
    if parts.next()? != stem_and_format(path).0 {
        return None;
    }
    let up = |folder: &'_ Path, part| folder.parent().filter(|_| folder.ends_with(part)).map(Path::to_owned);
    parts.try_fold(path.parent()?.to_owned(), |folder, part| up(&folder, part)).map(Rc::from)
}

fn misnamed(unit: &Unit, imported_as: &str, place: Span) -> Box<Problem> {
    Problem::error("module-name", place, format!("{} holds the module `{}`, not `{imported_as}`", unit.file, unit.name))
}

fn is_module_name(name: &str) -> bool {
    !name.contains("__") && syntax::scan(&format!("module {name} where")).name.is_some_and(|header| header.text == name)
}

impl Loader<'_> {
    fn project(&mut self, location: &Location) -> Result<Project, Error> {
        match location {
            Location::File(path) => self.catalogue.project(path.parent().unwrap_or(path)),
            Location::Builtin(_) => Ok(Project::default()),
        }
    }

    fn add_named(&mut self, path: &Path) -> Result<usize, Error> {
        let read = Unit::read(Location::File(path.to_owned()), self.search, self.config);
        let (mut unit, outline) = read.map_err(Error::unreadable(Path::new(&self.search.show(path))))?;
        unit.is_named = true;
        let may_infer = path.is_absolute() && self.search.infers_roots && self.project(&unit.location)?.is_empty();
        let own_root = root_for(path, &unit.name).filter(|root| may_infer && !self.search.includes(root));
        if unit.is_readable && self.config.dialect == Dialect::Agda {
            match self.check_name(&unit, own_root.as_ref(), &outline) {
                Ok(location) => {
                    unit.location = location;
                    let index = self.by_location.get(&unit.location).copied().unwrap_or(self.nodes.len());
                    self.by_name.insert((own_root.clone(), unit.name.clone()), index);
                }
                Err(problem) => unit.problems.push(*problem),
            }
        }
        match self.by_location.get(&unit.location) {
            Some(&known) => Ok(known),
            None => self.add(unit, outline, own_root),
        }
    }

    /// Checks that the unit's name leads to its file, and gives the path by which it does.
    fn check_name(&self, unit: &Unit, own_root: Option<&Rc<Path>>, outline: &Outline) -> Fallible<Location> {
        let Unit { name, file, .. } = unit;
        let place = outline.name.as_ref().map_or(Span::default(), |header| header.span);
        if outline.name.is_none() && !is_module_name(name) {
            let message = format!("`{name}` cannot be the name of a module; rename the file");
            return Err(Problem::error("module-name", place, message));
        }
        let mismatch =
            || Problem::error("module-name", place, format!("the name `{name}` does not match the file {file}"));
        match self.search.find(name, own_root, place) {
            Ok(found) if found.location.is_same(&unit.location) => Ok(found.location),
            Ok(found) => Err(mismatch().note(format!("that is the name of {}", self.search.describe(&found.location)))),
            Err(problem) if problem.code == "ambiguous-module-file" => Err(problem),
            Err(_) => Err(mismatch().note(self.search.looked_in(name, own_root))),
        }
    }

    fn add(&mut self, mut unit: Unit, outline: Outline, own_root: Option<Rc<Path>>) -> Result<usize, Error> {
        let project = self.project(&unit.location)?;
        unit.libraries = project.iter().map(|library| library.fields.name.clone()).collect();
        unit.set_options(&self.command_line, &project, &outline, self.config.dialect);
        let mut imports = Vec::new();
        if unit.is_readable {
            imports
                .extend(scope::implicit_imports(&unit.name, &unit.options).iter().map(|name| Import::Implicit(name)));
            let mut seen = FxHashSet::default();
            let written = outline.imports.into_iter().filter(|_| !unit.options.tog);
            imports.extend(written.filter(|import| seen.insert(import.text.clone())).map(Import::Written));
            imports.reverse();
        }
        self.by_location.insert(unit.location.clone(), self.nodes.len());
        self.nodes.push(Node { unit, own_root, imports, visit: Visit::Waiting });
        Ok(self.nodes.len() - 1)
    }

    /// The node of what was found under `name`, which is read if it is new.
    fn node_of(&mut self, found: Found, name: &str, place: Span) -> Result<Fallible<usize>, Error> {
        if let Some(&known) = self.by_location.get(&found.location) {
            return Ok(Ok(known));
        }
        let file = self.search.describe(&found.location);
        let (mut unit, outline) = match Unit::read(found.location, self.search, self.config) {
            Ok((unit, _)) if unit.is_readable && unit.name != name => return Ok(Err(misnamed(&unit, name, place))),
            Ok(read) => read,
            Err(cause) => return Ok(Err(Problem::error("unreadable", place, format!("cannot read {file}: {cause}")))),
        };
        unit.name = name.to_owned();
        self.add(unit, outline, found.root.filter(|root| !self.search.includes(root))).map(Ok)
    }

    fn resolve(&mut self, importer: usize, import: &Import) -> Result<Fallible<usize>, Error> {
        let Mention { text: name, span } = match import {
            Import::Written(mention) => mention,
            Import::Implicit(name) => {
                let found = Found { location: Location::Builtin((*name).to_owned()), root: None };
                return self.node_of(found, name, Span::default());
            }
        };
        let key = (self.nodes[importer].own_root.clone(), name.clone());
        if let Some(&known) = self.by_name.get(&key) {
            return Ok(Ok(known));
        }
        let node = match self.search.find(name, key.0.as_ref(), *span) {
            Ok(found) => self.node_of(found, name, *span)?,
            Err(problem) => Err(problem),
        };
        if let Ok(node) = node {
            let unit = &self.nodes[node].unit;
            if unit.name != *name && unit.problems.is_empty() {
                return Ok(Err(misnamed(unit, name, *span)));
            }
            self.by_name.insert(key, node);
        }
        Ok(node)
    }

    /// A depth-first walk with its own stack: chains of imports can be thousands long.
    fn follow_imports(&mut self, start: usize) -> Result<(), Error> {
        let mut path = Vec::from_iter((self.nodes[start].visit == Visit::Waiting).then_some(start));
        while let Some(&importer) = path.last() {
            self.nodes[importer].visit = Visit::Open;
            let Some(import) = self.nodes[importer].imports.pop() else {
                self.nodes[importer].visit = Visit::Done(self.finished);
                self.finished += 1;
                path.pop();
                continue;
            };
            let place = if let Import::Written(mention) = &import { Some(mention.span) } else { None };
            let problems = match self.resolve(importer, &import)?.map(|node| (node, self.nodes[node].visit)) {
                Err(problem) => vec![*problem],
                Ok((node, Visit::Open)) => vec![*self.cycle(&path, node, place.unwrap_or_default())],
                Ok((node, Visit::Waiting)) => {
                    self.nodes[importer].imports.push(import);
                    path.push(node);
                    continue;
                }
                Ok((node, Visit::Done(id))) => self.link(importer, node, FileId(id), place),
            };
            self.nodes[importer].unit.problems.extend(problems);
        }
        Ok(())
    }

    fn link(&mut self, importer: usize, imported: usize, id: FileId, place: Option<Span>) -> Vec<Problem> {
        if !self.nodes[importer].unit.imports.contains(&id) {
            self.nodes[importer].unit.imports.push(id);
        }
        let (importer, imported) = (&self.nodes[importer].unit, &self.nodes[imported].unit);
        place.map_or(Vec::new(), |place| importer.import_problems(imported, place))
    }

    fn cycle(&self, path: &[usize], target: usize, place: Span) -> Box<Problem> {
        let members = path.iter().skip_while(|&&node| node != target).chain([&target]);
        let mut names: Vec<_> = members.map(|&node| self.nodes[node].unit.name.as_str()).collect();
        if names.len() > 2 * CYCLE_ENDS {
            names.splice(CYCLE_ENDS..names.len() - CYCLE_ENDS, ["…"]);
        }
        Problem::error("cyclic-import", place, format!("the imports form a cycle: {}", names.join(" → ")))
    }
}
