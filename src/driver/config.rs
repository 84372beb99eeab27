//! The description of a run, and what can keep one from starting.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::{Checker, Graph, Report};
use crate::options::{Eta, Settings};
use crate::stats::Detail;

/// Why a run could not start. Faults in Agda source are not errors of this kind: they are in the [`Report`].
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A path that was named cannot be read.
    Unreadable(PathBuf, io::Error),
    /// An option, a path or a library file makes no sense.
    Invalid(String),
}

impl Error {
    pub(super) fn unreadable(path: &Path) -> impl FnOnce(io::Error) -> Error {
        move |cause| Error::Unreadable(path.to_owned(), cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Unreadable(path, cause) => write!(out, "cannot read {}: {cause}", path.display()),
            Error::Invalid(message) => out.write_str(message),
        }
    }
}

impl std::error::Error for Error {}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    #[default]
    Agda,
    Tog,
}

/// The last stage that a module goes through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stage {
    Scope,
    #[default]
    Types,
}

/// Which library files are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Libraries {
    #[default]
    All,
    /// All but the `defaults` file.
    NoDefaults,
    None,
}

/// What to check, and how.
#[derive(Clone, Debug, Default)]
pub struct Config {
    pub(crate) paths: Vec<PathBuf>,
    pub(crate) texts: Vec<(PathBuf, Vec<u8>)>,
    /// Texts that stand in for the files at these absolute paths, which need not exist.
    pub(crate) overlays: BTreeMap<PathBuf, String>,
    pub(crate) includes: Vec<PathBuf>,
    pub(crate) libraries: Libraries,
    pub(crate) library_names: Vec<String>,
    pub(crate) library_file: Option<PathBuf>,
    pub(crate) flags: Vec<String>,
    pub(crate) dialect: Dialect,
    pub(crate) stage: Stage,
    pub(crate) keep_going: bool,
    /// Whether unused imports are reported as what to remove, and not as warnings.
    pub(crate) lists_removals: bool,
    /// With `keep_going`: a fault of one stage does not hide the problems and goals of the later ones.
    pub(crate) editing: bool,
    pub(crate) settings: Settings,
    pub(crate) detail: Detail,
    pub(crate) jobs: Option<NonZeroUsize>,
}

impl Config {
    /// A run with nothing named yet. Left so, it checks the library that the working folder is in.
    pub fn new() -> Config {
        Config::default()
    }

    /// Checks a file, or every source file under a folder.
    pub fn path(mut self, path: impl Into<PathBuf>) -> Config {
        self.paths.push(path.into());
        self
    }

    /// Checks `text` as if it were the file at the relative `path`, such as `Data/List.agda`.
    /// Texts can import each other, and files on the include path.
    pub fn text(mut self, path: impl Into<PathBuf>, text: impl Into<Vec<u8>>) -> Config {
        self.texts.push((path.into(), text.into()));
        self
    }

    /// Looks for imports in a folder, as `-i` does.
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Config {
        self.includes.push(folder.into());
        self
    }

    /// Uses an installed library, as `-l` does.
    pub fn library(mut self, name: impl Into<String>) -> Config {
        self.library_names.push(name.into());
        self
    }

    /// Reads no `.agda-lib`, `libraries` or `defaults` file.
    pub fn no_libraries(mut self) -> Config {
        self.libraries = Libraries::None;
        self
    }

    /// Gives every module one of Agda's options, such as `--safe` or `--termination-depth=2`.
    pub fn option(mut self, option: impl Into<String>) -> Config {
        self.flags.push(option.into());
        self
    }

    /// Sets the number of threads. The default is one for each processor.
    pub fn jobs(mut self, jobs: NonZeroUsize) -> Config {
        self.jobs = Some(jobs);
        self
    }

    /// Sets the limit on reduction and comparison steps in one declaration, as `--max-steps` does.
    pub fn max_steps(mut self, steps: u64) -> Config {
        self.settings.limits.steps = steps;
        self
    }

    /// Checks the importers of a module that is not accepted against all in it that did check, as `--keep-going` does.
    pub fn keep_going(mut self) -> Config {
        self.keep_going = true;
        self
    }

    /// Fills [`ModuleReport::definitions`](super::ModuleReport::definitions), and estimates Agda's cost, which takes
    /// a second pass.
    pub fn count_definitions(mut self) -> Config {
        self.detail = Detail::Definitions;
        self
    }

    /// Whether Agda's cost is estimated. The weights are fitted to the counters of lazy η.
    pub(super) fn estimates(&self) -> bool {
        self.detail != Detail::Totals && self.stage == Stage::Types && self.settings.eta == Eta::Lazy
    }

    /// Checks what was named and all that it imports. Nothing is written.
    pub fn check(&self) -> Result<Report, Error> {
        let graph = Graph::load(self)?;
        Ok(Checker::new(&graph, self).run(&mut ()))
    }
}
