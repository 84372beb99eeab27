//! Follows imports from the named files, and numbers the modules so that each comes after its imports.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::library::{Catalogue, Project};
use super::reader::Scanned;
use super::search::{Found, Location, Search};
use super::unit::{Given, Unit, stem_and_format};
use super::{Config, Dialect, Error, schedule};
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
        let started = clock::processor_time(clock::Of::Process);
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
            nodes: Vec::with_capacity(search.named.len() + 1),
            by_location: FxHashMap::default(),
            by_name: FxHashMap::default(),
            by_project: Vec::new(),
            shelf: read_ahead(&search, config),
            finished: 0,
        };
        let named: Vec<_> = search.named.iter().map(|path| loader.add_named(path)).collect::<Result<_, _>>()?;
        named.into_iter().try_for_each(|node| loader.follow_imports(node))?;
        let mut nodes = loader.nodes;
        nodes.retain(|node| matches!(node.visit, Visit::Done(_)));
        nodes.sort_by_cached_key(|node| node.visit);
        Ok(Graph {
            units: (0..).zip(nodes).map(|(place, node)| Unit { id: FileId(place), ..node.unit }).collect(),
            roots: search.roots.iter().map(|root| root.to_path_buf()).collect(),
            folders: search.folders.clone(),
            warnings: loader.catalogue.warnings,
            load_time: clock::processor_time(clock::Of::Process).saturating_sub(started),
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

/// The folder that an importer supplies itself, if it does.
type OwnRoot = Option<Rc<Path>>;

struct Loader<'a> {
    config: &'a Config,
    command_line: Flags,
    catalogue: Catalogue<'a>,
    search: &'a Search<'a>,
    nodes: Vec<Node>,
    by_location: FxHashMap<Location, usize>,
    by_name: FxHashMap<OwnRoot, FxHashMap<String, usize>>,
    by_project: Vec<(Project, Given)>,
    /// Files that were read before they were asked for.
    shelf: FxHashMap<Location, Scanned>,
    finished: u32,
}

/// If there are several threads, reads the named files and what they seem to import, a layer of imports at a time.
/// This is only a guess at what will be needed: it decides nothing, and so the graph is the same with any threads.
fn read_ahead(search: &Search<'_>, config: &Config) -> FxHashMap<Location, Scanned> {
    let (mut shelf, mut names) = (FxHashMap::default(), FxHashSet::default());
    let jobs = schedule::threads(config.jobs.map(usize::from));
    let mut layer: Vec<_> = search.named.iter().filter(|_| jobs > 1).cloned().map(Location::File).collect();
    while !layer.is_empty() && config.dialect == Dialect::Agda {
        let read = search.reader.read_all(&layer, config, jobs);
        let files = || read.iter().filter_map(|(_, scanned)| scanned.as_ref().ok());
        names.extend(files().map(|(unit, _)| unit.name.clone()));
        let mut next = Vec::new();
        for import in files().flat_map(|(_, outline)| &outline.imports) {
            if !names.contains(&import.text) {
                names.insert(import.text.clone());
                next.extend(search.find(&import.text, None, import.span).map(|found| found.location));
            }
        }
        shelf.extend(read.into_iter().map(|(number, scanned)| (layer[number].clone(), scanned)));
        layer = next;
    }
    shelf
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

    fn read(&mut self, location: Location) -> Scanned {
        let shelved = if self.shelf.is_empty() { None } else { self.shelf.remove(&location) };
        shelved.unwrap_or_else(|| Unit::read(location, &self.search.reader, self.config))
    }

    fn add_named(&mut self, path: &Path) -> Result<usize, Error> {
        let read = self.read(Location::File(path.to_owned()));
        let unreadable = |cause| Error::Unreadable(self.search.reader.show(path).into(), cause);
        let (mut unit, outline) = read.map_err(unreadable)?;
        unit.is_named = true;
        let may_infer = path.is_absolute() && self.search.infers_roots && self.project(&unit.location)?.is_empty();
        let own_root = may_infer.then(|| root_for(path, &unit.name)).flatten().filter(|it| !self.search.includes(it));
        if unit.is_readable && self.config.dialect == Dialect::Agda {
            match self.check_name(&unit, own_root.as_ref(), &outline) {
                Ok(location) => {
                    unit.location = location;
                    let index = self.by_location.get(&unit.location).copied().unwrap_or(self.nodes.len());
                    self.by_name.entry(own_root.clone()).or_default().insert(unit.name.clone(), index);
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
            Ok(found) => {
                Err(mismatch().note(format!("that is the name of {}", self.search.reader.describe(&found.location))))
            }
            Err(problem) if problem.code == "ambiguous-module-file" => Err(problem),
            Err(_) => Err(mismatch().note(self.search.looked_in(name, own_root))),
        }
    }

    fn add(&mut self, mut unit: Unit, outline: Outline, own_root: Option<Rc<Path>>) -> Result<usize, Error> {
        let project = self.project(&unit.location)?;
        unit.libraries = project.iter().map(|library| library.fields.name.clone()).collect();
        let dialect = self.config.dialect;
        match unit.is_builtin() {
            true => unit.set_options(&Given::default(), &outline, dialect),
            false => unit.set_options(self.given_by(project), &outline, dialect),
        }
        let mut imports = Vec::new();
        if unit.is_readable {
            let written = if unit.options.tog { Vec::new() } else { outline.imports };
            let mut seen = FxHashSet::with_capacity_and_hasher(written.len(), Default::default());
            let is_first: Vec<bool> = written.iter().map(|import| seen.insert(import.text.as_str())).collect();
            let implicit = scope::implicit_imports(&unit.name, &unit.options);
            imports.reserve(written.len() + implicit.len());
            imports.extend(written.into_iter().zip(is_first).filter(|it| it.1).map(|it| Import::Written(it.0)).rev());
            imports.extend(implicit.iter().rev().map(|name| Import::Implicit(name)));
        }
        unit.imports.reserve(imports.len());
        self.by_location.insert(unit.location.clone(), self.nodes.len());
        self.nodes.push(Node { unit, own_root, imports, visit: Visit::Waiting });
        Ok(self.nodes.len() - 1)
    }

    fn given_by(&mut self, project: Project) -> &Given {
        let is_same = |other: &Project| other.iter().map(Rc::as_ptr).eq(project.iter().map(Rc::as_ptr));
        let place = self.by_project.iter().rposition(|(other, _)| is_same(other)).unwrap_or_else(|| {
            self.by_project.push((project.clone(), Given::of_project(&self.command_line, &project)));
            self.by_project.len() - 1
        });
        &self.by_project[place].1
    }

    /// The node of what was found under `name`, which is read if it is new.
    fn node_of(&mut self, found: Found, name: &str, place: Span) -> Result<Fallible<usize>, Error> {
        if let Some(&known) = self.by_location.get(&found.location) {
            return Ok(Ok(known));
        }
        let file = self.search.reader.describe(&found.location);
        let (mut unit, outline) = match self.read(found.location) {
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
        let own_root = self.nodes[importer].own_root.clone();
        if let Some(&known) = self.by_name.get(&own_root).and_then(|nodes| nodes.get(name)) {
            return Ok(Ok(known));
        }
        let node = match self.search.find(name, own_root.as_ref(), *span) {
            Ok(found) => self.node_of(found, name, *span)?,
            Err(problem) => Err(problem),
        };
        if let Ok(node) = node {
            let unit = &self.nodes[node].unit;
            if unit.name != *name && unit.problems.is_empty() {
                return Ok(Err(misnamed(unit, name, *span)));
            }
            self.by_name.entry(own_root).or_default().insert(name.clone(), node);
        }
        Ok(node)
    }

    /// A depth-first walk with its own stack: chains of imports can be thousands long.
    fn follow_imports(&mut self, start: usize) -> Result<(), Error> {
        let mut path = Vec::from_iter((self.nodes[start].visit == Visit::Waiting).then_some(start));
        while let Some(&importer) = path.last() {
            self.nodes[importer].visit = Visit::Open;
            let Some(import) = self.nodes[importer].imports.pop() else {
                let (node, mut seen) = (&mut self.nodes[importer], FxHashSet::default());
                seen.reserve(node.unit.imports.len());
                node.unit.imports.retain(|&id| seen.insert(id));
                (node.imports, node.visit) = (Vec::new(), Visit::Done(self.finished));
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
        self.nodes[importer].unit.imports.push(id);
        let (importer, imported) = (&self.nodes[importer].unit, &self.nodes[imported].unit);
        place
            .filter(|_| importer.flags != imported.flags)
            .map_or(Vec::new(), |at| importer.import_problems(imported, at))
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
