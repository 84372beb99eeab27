//! Finds libraries as Agda does: the one that a file is in, those installed, and what they depend on.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, fs};

use rustc_hash::{FxHashMap, FxHashSet};

use super::folder::Listings;
use super::library_file::{self, Fields, split_version};
use super::{Config, Error, Libraries, report};
use crate::diagnostic::{Diagnostic, Problem, render};
use crate::syntax::source;

/// The versions whose own `libraries` and `defaults` files are preferred to the plain ones, the best first.
const AGDA_VERSIONS: [&str; 3] = ["2.8.0", "2.7.0.1", "2.7.0"];

pub(super) struct Library {
    file: PathBuf,
    pub(super) fields: Fields,
}

impl Library {
    pub(super) fn include_folders(&self) -> Vec<PathBuf> {
        let folder = self.file.parent().unwrap_or(Path::new("."));
        match &self.fields.includes[..] {
            [] => vec![folder.to_owned()],
            includes => includes.iter().map(|include| folder.join(include)).collect(),
        }
    }
}

/// The `.agda-lib` files of the nearest folder that has any.
pub(super) type Project = Rc<[Rc<Library>]>;

pub(super) struct Catalogue<'a> {
    config: &'a Config,
    pub(super) listings: Rc<Listings>,
    projects: FxHashMap<OsString, Project>,
    files: FxHashMap<PathBuf, Rc<Library>>,
    pub(super) warnings: Vec<Diagnostic>,
}

/// What the `libraries` file lists. A broken entry matters only if a library is then missing.
#[derive(Default)]
struct Installed {
    list: PathBuf,
    libraries: Vec<Rc<Library>>,
    broken: Vec<Error>,
}

fn invalid(problem: Problem, path: &Path, text: &str) -> Error {
    let located = report::locate(vec![problem], &[], &path.display().to_string(), text);
    let lines = located.iter().flat_map(|fault| [vec![render::placed_message(fault)], fault.notes.clone()].concat());
    Error::Invalid(lines.collect::<Vec<_>>().join("\n  "))
}

fn read_text(path: &Path) -> Result<String, Error> {
    let decoded = source::decode(fs::read(path).map_err(Error::unreadable(path))?);
    match decoded.problem {
        Some(problem) => Err(invalid(*problem, path, &decoded.text)),
        None => Ok(decoded.text),
    }
}

/// Agda's own folder, which holds the `libraries` and `defaults` files.
pub(crate) fn settings_folder() -> PathBuf {
    let home = env::home_dir().unwrap_or_default();
    match env::var_os("AGDA_DIR") {
        Some(folder) => PathBuf::from(folder),
        None if home.join(".agda").is_dir() => home.join(".agda"),
        None => {
            let base = env::var_os(if cfg!(windows) { "APPDATA" } else { "XDG_CONFIG_HOME" });
            base.map_or(home.join(".config"), PathBuf::from).join("agda")
        }
    }
}

/// The file `name` in Agda's own folder, preferring the one for our version of Agda.
pub(super) fn settings_file(name: &str) -> PathBuf {
    let folder = settings_folder();
    let mut versioned = AGDA_VERSIONS.iter().map(|version| folder.join(format!("{name}-{version}")));
    versioned.find(|file| file.is_file()).unwrap_or_else(|| folder.join(name))
}

impl<'a> Catalogue<'a> {
    pub(super) fn new(config: &'a Config) -> Catalogue<'a> {
        let (listings, projects, files, warnings) = Default::default();
        Catalogue { config, listings, projects, files, warnings }
    }

    fn read(&mut self, path: &Path) -> Result<Rc<Library>, Error> {
        let file = path.canonicalize().map_err(Error::unreadable(path))?;
        if let Some(known) = self.files.get(&file) {
            return Ok(known.clone());
        }
        let text = read_text(&file)?;
        let mut fields = library_file::parse(&text).map_err(|problem| invalid(*problem, path, &text))?;
        self.warnings.extend(report::locate(
            std::mem::take(&mut fields.warnings),
            &[],
            &path.display().to_string(),
            &text,
        ));
        let library = Rc::new(Library { file: std::path::absolute(path).map_err(Error::unreadable(path))?, fields });
        self.files.insert(file, library.clone());
        Ok(library)
    }

    /// The project of an absolute folder; empty if it is in none.
    pub(super) fn project(&mut self, folder: &Path) -> Result<Project, Error> {
        if self.config.libraries == Libraries::None || folder.is_relative() {
            return Ok(Project::default());
        }
        if let Some(known) = self.projects.get(folder.as_os_str()) {
            return Ok(known.clone());
        }
        let listing = self.listings.of(folder);
        let files = listing.map_or(Vec::new(), |it| it.files(folder, "", |name| name.ends_with(b".agda-lib")));
        let project = match folder.parent() {
            Some(parent) if files.is_empty() => self.project(parent)?,
            _ => files.iter().map(|file| self.read(file)).collect::<Result<_, _>>()?,
        };
        self.projects.insert(folder.into(), project.clone());
        Ok(project)
    }

    fn installed(&mut self) -> Result<Installed, Error> {
        let list = self.config.library_file.clone().unwrap_or_else(|| settings_file("libraries"));
        let text = if self.config.library_file.is_some() || list.is_file() { read_text(&list)? } else { String::new() };
        let mut installed = Installed { list, ..Installed::default() };
        for entry in library_file::entries(&text) {
            match self.read(Path::new(&library_file::expand(entry, |name| env::var(name).ok()))) {
                Ok(library) if installed.libraries.iter().any(|known| Rc::ptr_eq(known, &library)) => {}
                Ok(library) => installed.libraries.push(library),
                Err(error) => installed.broken.push(error),
            }
        }
        Ok(installed)
    }

    /// The folders of `projects`, of the libraries asked for, and of all that they depend on.
    /// The `defaults` file counts only when there is no project and no library is asked for.
    pub(super) fn include_folders(&mut self, projects: &[Rc<Library>]) -> Result<Vec<PathBuf>, Error> {
        let mut folders: Vec<_> = projects.iter().flat_map(|library| library.include_folders()).collect();
        let mut wanted = self.config.library_names.clone();
        wanted.extend(projects.iter().flat_map(|library| library.fields.depends.iter().cloned()));
        if self.config.libraries == Libraries::All && projects.is_empty() && wanted.is_empty() {
            let defaults = settings_file("defaults");
            if defaults.is_file() {
                wanted.extend(library_file::entries(&read_text(&defaults)?).flat_map(library_file::library_names));
            }
        }
        if wanted.is_empty() && self.config.library_file.is_none() {
            return Ok(folders);
        }
        let installed = self.installed()?;
        let mut seen = FxHashSet::default();
        while let Some(name) = wanted.pop() {
            let library = installed.find(&name)?;
            if seen.insert(&library.file) {
                folders.extend(library.include_folders());
                wanted.extend(library.fields.depends.iter().cloned());
            }
        }
        Ok(folders)
    }
}

impl Installed {
    /// A name without a version means the library without one, or else the highest version.
    fn find(&self, name: &str) -> Result<&Library, Error> {
        let (base, version) = split_version(name);
        let rank = |library: &Library| {
            let (its_base, its_version) = split_version(&library.fields.name);
            let fits = its_base == base && (version.is_empty() || its_version == version);
            fits.then_some((its_version.is_empty(), its_version))
        };
        let best = self.libraries.iter().filter_map(|library| rank(library)).max();
        let mut found = self.libraries.iter().filter(|library| best.is_some() && rank(library) == best);
        match (found.next(), found.next()) {
            (Some(library), None) => Ok(library),
            (Some(first), Some(second)) => Err(Error::Invalid(format!(
                "the library `{name}` is installed twice: {} and {}",
                first.file.display(),
                second.file.display()
            ))),
            _ => {
                let list = self.list.display();
                let mut lines = vec![format!(
                    "the library `{name}` is not installed; add the path of its .agda-lib file to {list}"
                )];
                lines.extend(self.libraries.iter().map(|library| format!("installed: {}", library.fields.name)));
                lines.extend(self.broken.iter().map(Error::to_string));
                Err(Error::Invalid(lines.join("\n  ")))
            }
        }
    }
}
