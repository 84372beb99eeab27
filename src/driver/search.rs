//! Which files a run starts from, and which file a module's name stands for.
//!
//! Paths of real files are absolute. A relative path is that of a text in memory.

use std::cell::{Cell, RefCell};
use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, fs};

use rustc_hash::{FxHashMap, FxHashSet};

use super::library::{Catalogue, Library};
use super::{Config, Error, Libraries, builtin, folder};
use crate::diagnostic::{Fallible, Problem, Span};
use crate::syntax::literate;

/// Most paths tried do not exist. After this many, listing each folder once is cheaper than asking for each.
const PROBES_BEFORE_LISTING: u32 = 200;

/// Where a module's text is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Location {
    Builtin(String),
    File(PathBuf),
}

/// A module's location, and the folder under which its name leads there.
#[derive(Clone)]
pub(super) struct Found {
    pub(super) location: Location,
    pub(super) root: Option<Rc<Path>>,
}

pub(super) struct Search<'a> {
    texts: FxHashMap<&'a Path, &'a [u8]>,
    working_folder: PathBuf,
    pub(super) roots: Vec<Rc<Path>>,
    probes: Cell<u32>,
    /// The names in each folder; `None` for one that cannot be listed.
    listings: RefCell<FxHashMap<OsString, Option<FxHashSet<OsString>>>>,
    /// The files that were named, or are in a folder that was.
    pub(super) named: Vec<PathBuf>,
    /// The folders that were named, and those under them.
    pub(super) folders: Vec<PathBuf>,
    /// Whether no include path was given, so that a file outside a library may supply its own root.
    pub(super) infers_roots: bool,
}

fn source_file(path: &Path) -> Result<PathBuf, Error> {
    let name = path.file_name().unwrap_or_default();
    if literate::split_name(&name.to_string_lossy()).is_none() {
        let endings = literate::EXTENSIONS.map(|(ending, _)| ending).join(", ");
        return Err(Error::Invalid(format!("{} is not Agda source: its name must end in {endings}", path.display())));
    }
    // The file's own name stays: it is the module's, even where the file is a link.

    Ok(crate::atomic::folder_of(path).canonicalize().map_err(Error::unreadable(path))?.join(name))
}

fn expand(path: &Path, folders: &mut Vec<PathBuf>) -> Result<Vec<PathBuf>, Error> {
    let kind = fs::metadata(path).map_err(Error::unreadable(path))?;
    if kind.is_file() {
        return Ok(vec![source_file(path)?]);
    }
    if !kind.is_dir() {
        return Err(Error::Invalid(format!("{} is neither a file nor a folder", path.display())));
    }
    folder::walk(&path.canonicalize().map_err(Error::unreadable(path))?, folders)
}

impl<'a> Search<'a> {
    pub(super) fn new(config: &'a Config, catalogue: &mut Catalogue<'_>) -> Result<Search<'a>, Error> {
        let working_folder = env::current_dir().map_err(Error::unreadable(Path::new(".")))?;
        let texts = config.texts.iter().map(|(path, text)| (path.as_path(), text.as_slice()));
        let overlays = config.overlays.iter().map(|(path, text)| (path.as_path(), text.as_bytes()));
        let mut search = Search {
            texts: texts.chain(overlays).collect(),
            working_folder,
            roots: Vec::new(),
            probes: Cell::new(0),
            listings: RefCell::default(),
            named: Vec::new(),
            folders: Vec::new(),
            infers_roots: config.includes.is_empty(),
        };
        search.name_files(config, catalogue)?;
        search.choose_roots(config, catalogue)?;
        Ok(search)
    }

    fn name_files(&mut self, config: &Config, catalogue: &mut Catalogue<'_>) -> Result<(), Error> {
        for (path, _) in &config.texts {
            if !path.is_relative() || literate::split_name(&path.to_string_lossy()).is_none() {
                return Err(Error::Invalid(format!("{} is not a relative path of Agda source", path.display())));
            }
            self.named.push(path.clone());
        }
        let mut paths = config.paths.clone();
        if paths.is_empty() && config.texts.is_empty() {
            let project = catalogue.project(&self.working_folder)?;
            if project.is_empty() {
                let message =
                    "nothing to check: name a file or a folder, or run in a library (a folder with an .agda-lib file)";
                return Err(Error::Invalid(message.to_owned()));
            }
            paths = project.iter().flat_map(|library| library.include_folders()).collect();
        }
        for path in &paths {
            match config.overlays.contains_key(path) {
                true => self.named.push(path.clone()),
                false => self.named.extend(expand(path, &mut self.folders)?),
            }
        }
        match paths.first() {
            Some(path) if self.named.is_empty() => Err(Error::Invalid(format!("no Agda file in {}", path.display()))),
            _ => Ok(()),
        }
    }

    fn choose_roots(&mut self, config: &Config, catalogue: &mut Catalogue<'_>) -> Result<(), Error> {
        let mut projects: Vec<Rc<Library>> = Vec::new();
        let mut seen = FxHashSet::default();
        for parent in self.named.iter().filter_map(|file| file.parent()) {
            let project = catalogue.project(parent)?;
            projects.extend(project.iter().filter(|library| seen.insert(Rc::as_ptr(library))).cloned());
        }
        if projects.is_empty() && !config.paths.is_empty() {
            projects = catalogue.project(&self.working_folder)?.to_vec();
        }
        let mut folders = config.includes.clone();
        let uses_libraries = config.libraries != Libraries::None;
        if uses_libraries {
            folders.extend(catalogue.include_folders(&projects)?);
        }
        let here_is_default = uses_libraries && projects.is_empty() && config.library_names.is_empty();
        if !config.paths.is_empty() && (folders.is_empty() || here_is_default) {
            folders.push(self.working_folder.clone());
        }
        if !config.texts.is_empty() {
            self.roots.push(Path::new("").into());
        }
        for folder in folders {
            match folder.canonicalize() {
                Ok(root) if self.roots.iter().any(|known| **known == root) => {}
                Ok(root) => self.roots.push(root.into()),
                Err(cause) if config.includes.contains(&folder) => return Err(Error::Unreadable(folder, cause)),
                Err(_) => {}
            }
        }
        Ok(())
    }

    /// A path as the user would write it.
    pub(super) fn show(&self, path: &Path) -> String {
        match path.strip_prefix(&self.working_folder).unwrap_or(path).to_string_lossy() {
            shown if shown.is_empty() => ".".to_owned(),
            shown => shown.into_owned(),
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
        let mut bytes = Vec::with_capacity(size as usize);
        file.take(limit + 1).read_to_end(&mut bytes)?;
        Ok((bytes.len() as u64 <= limit).then_some(bytes))
    }

    fn candidates(&self, name: &str, root: &Rc<Path>) -> impl Iterator<Item = Found> {
        let stem = name.replace('.', std::path::MAIN_SEPARATOR_STR);
        // A name may hold a slash, but it is not a path.
        let is_path = name.contains(std::path::is_separator) || name.split('.').any(str::is_empty);
        let paths = literate::EXTENSIONS.iter().map(move |(ending, _)| root.join(format!("{stem}{ending}")));
        let found = paths.filter(move |path| !is_path && self.exists(path));
        found.map(|path| Found { location: Location::File(path), root: Some(root.clone()) })
    }

    fn exists(&self, path: &Path) -> bool {
        if !self.texts.is_empty() && self.texts.contains_key(path) {
            return true;
        }
        let (Some(folder), Some(name)) = (path.parent().filter(|_| path.is_absolute()), path.file_name()) else {
            return false;
        };
        self.probes.set(self.probes.get() + 1);
        if self.probes.get() > PROBES_BEFORE_LISTING {
            let list = || match fs::read_dir(folder) {
                Ok(entries) => entries.map(|entry| Some(entry.ok()?.file_name())).collect(),
                Err(cause) => (cause.kind() == io::ErrorKind::NotFound).then(FxHashSet::default),
            };
            let mut listings = self.listings.borrow_mut();
            let listing = listings.entry(folder.as_os_str().to_owned()).or_insert_with(list);
            if listing.as_ref().is_some_and(|names| !names.contains(name)) {
                return false;
            }
        }
        path.is_file()
    }

    /// Whether `root` is on the include path.
    pub(super) fn includes(&self, root: &Path) -> bool {
        self.roots.iter().any(|known| **known == *root)
    }

    /// The one place of the module `name`. `own_root`, which the file that asks supplied itself, comes first.
    pub(super) fn find(&self, name: &str, own_root: Option<&Rc<Path>>, span: Span) -> Fallible<Found> {
        let mut found: Vec<_> = own_root.into_iter().flat_map(|root| self.candidates(name, root)).collect();
        if found.is_empty() {
            found.extend(self.roots.iter().flat_map(|root| self.candidates(name, root)));
        }
        if name.starts_with("Agda.") && builtin::source(name).is_some() {
            found.push(Found { location: Location::Builtin(name.to_owned()), root: None });
        }
        found.dedup_by(|a, b| a.location.is_same(&b.location));
        if found.len() > 1 {
            let problem = Problem::error("ambiguous-module-file", span, format!("several files could hold `{name}`"));
            return Err(found.iter().fold(problem, |problem, one| problem.note(self.describe(&one.location))));
        }
        found.pop().ok_or_else(|| match builtin::missing_feature(name) {
            Some(feature) => Problem::unsupported(span, &format!("{feature} (the module {name})")),
            None => {
                let problem = Problem::error("module-not-found", span, format!("cannot find the module `{name}`"));
                problem
                    .note(self.looked_in(name, own_root))
                    .note("add a folder with `-i DIR`, or a library with `-l NAME`")
            }
        })
    }

    pub(super) fn looked_in(&self, name: &str, own_root: Option<&Rc<Path>>) -> String {
        let roots: Vec<_> = own_root.into_iter().chain(&self.roots).map(|root| self.show(root)).collect();
        format!("looked for {}.agda, or a literate form of it, in: {}", name.replace('.', "/"), roots.join(", "))
    }

    pub(super) fn describe(&self, location: &Location) -> String {
        match location {
            Location::Builtin(name) => format!("<builtin>/{}.agda", name.replace('.', "/")),
            Location::File(path) => self.show(path),
        }
    }
}

impl Location {
    /// Whether both are one file, perhaps through links.
    pub(super) fn is_same(&self, other: &Location) -> bool {
        let real = |location: &Location| match location {
            Location::File(path) if path.is_absolute() => path.canonicalize().ok(),
            _ => None,
        };
        self == other || real(self).is_some_and(|path| Some(path) == real(other))
    }
}
