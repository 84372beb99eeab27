//! Which files a run starts from, and which file a module's name stands for.
//!
//! Paths of real files are absolute. A relative path is that of a text in memory.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use rustc_hash::FxHashSet;

use super::folder::Listings;
use super::library::{Catalogue, Library};
use super::reader::Reader;
use super::{Config, Error, Libraries, builtin};
use crate::diagnostic::{Fallible, Problem, Span};
use crate::syntax::literate::{self, EXTENSIONS};

/// Most paths tried do not exist. After this many searches of a folder for a module, listing each folder once is
/// cheaper than asking for each path.
const PROBES_BEFORE_LISTING: u32 = 8;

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
    pub(super) reader: Reader<'a>,
    pub(super) roots: Vec<Rc<Path>>,
    probes: Cell<u32>,
    listings: Rc<Listings>,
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
        let endings = EXTENSIONS.map(|(ending, _)| ending).join(", ");
        return Err(Error::Invalid(format!("{} is not Agda source: its name must end in {endings}", path.display())));
    }
    // The file's own name stays: it is the module's, even where the file is a link.

    Ok(crate::atomic::folder_of(path).canonicalize().map_err(Error::unreadable(path))?.join(name))
}

fn expand(path: &Path, listings: &Listings, folders: &mut Vec<PathBuf>) -> Result<Vec<PathBuf>, Error> {
    let kind = fs::metadata(path).map_err(Error::unreadable(path))?;
    if kind.is_file() {
        return Ok(vec![source_file(path)?]);
    }
    if !kind.is_dir() {
        return Err(Error::Invalid(format!("{} is neither a file nor a folder", path.display())));
    }
    listings.walk(&path.canonicalize().map_err(Error::unreadable(path))?, folders)
}

impl<'a> Search<'a> {
    pub(super) fn new(config: &'a Config, catalogue: &mut Catalogue<'_>) -> Result<Search<'a>, Error> {
        let mut search = Search {
            reader: Reader::new(config)?,
            roots: Vec::new(),
            probes: Cell::new(0),
            listings: catalogue.listings.clone(),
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
            let project = catalogue.project(&self.reader.working_folder)?;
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
                false => self.named.extend(expand(path, &self.listings, &mut self.folders)?),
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
            projects = catalogue.project(&self.reader.working_folder)?.to_vec();
        }
        let mut folders = config.includes.clone();
        let uses_libraries = config.libraries != Libraries::None;
        if uses_libraries {
            folders.extend(catalogue.include_folders(&projects)?);
        }
        let here_is_default = uses_libraries && projects.is_empty() && config.library_names.is_empty();
        if !config.paths.is_empty() && (folders.is_empty() || here_is_default) {
            folders.push(self.reader.working_folder.clone());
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

    /// The files under `root` that could hold the module, in the order of [`EXTENSIONS`].
    fn candidates(&self, name: &str, root: &Rc<Path>) -> impl Iterator<Item = Found> {
        // A name may hold a slash, but it is not a path.
        let is_path = name.bytes().any(|byte| std::path::is_separator(byte.into()))
            || name.as_bytes().split(|&byte| byte == b'.').any(<[u8]>::is_empty);
        let (folder, stem) = match name.rsplit_once('.') {
            Some((above, stem)) => (root.join(above.replace('.', std::path::MAIN_SEPARATOR_STR)), stem),
            None => (root.to_path_buf(), name),
        };
        let files = if is_path { Vec::new() } else { self.sources_named(&folder, stem) };
        files.into_iter().map(|path| Found { location: Location::File(path), root: Some(root.clone()) })
    }

    fn sources_named(&self, folder: &Path, stem: &str) -> Vec<PathBuf> {
        self.probes.set(self.probes.get() + 1);
        let is_listed = folder.is_absolute() && self.probes.get() > PROBES_BEFORE_LISTING;
        let is_ending = |rest: &[u8]| EXTENSIONS.iter().any(|(ending, _)| rest == ending.as_bytes());
        let listed = match is_listed.then(|| self.listings.of(folder)) {
            Some(Ok(listing)) => Some(listing.files(folder, stem, is_ending)),
            Some(Err(cause)) if cause.kind() == io::ErrorKind::NotFound => Some(Vec::new()),
            _ => None,
        };
        match listed {
            Some(files) if files.len() < 2 && self.reader.texts.is_empty() => files,
            _ => {
                let is_on_disk = |path: &PathBuf| match &listed {
                    Some(files) => files.contains(path),
                    None => path.is_absolute() && path.is_file(),
                };
                let paths = EXTENSIONS.iter().map(|(ending, _)| folder.join([stem, ending].concat()));
                paths.filter(|path| self.reader.texts.contains_key(path.as_path()) || is_on_disk(path)).collect()
            }
        }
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
            return Err(found.iter().fold(problem, |problem, one| problem.note(self.reader.describe(&one.location))));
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
        let roots: Vec<_> = own_root.into_iter().chain(&self.roots).map(|root| self.reader.show(root)).collect();
        format!("looked for {}.agda, or a literate form of it, in: {}", name.replace('.', "/"), roots.join(", "))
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
