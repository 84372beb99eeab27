//! What to measure: the cases of a suite file, of a bare path, or of the built-in suite.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;

use super::error::{Error, Result};
use super::files;
use super::generate::{self, Family, MAX_SIZE};
use super::results::{Sweep, Verdict};

macro_rules! corpus {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../corpus/", $name, ".agda")))),*] };
}

/// Embedded, so that the built-in suite runs from any folder. The first is only there to be imported.
const CORPUS: [(&str, &str); 7] = corpus!["Prelude", "Algebra", "Categories", "Lambda", "Paper", "Products", "Sorting"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SuiteFile {
    #[serde(default)]
    flags: Vec<String>,
    timeout: Option<f64>,
    #[serde(default, alias = "cases")]
    case: Vec<toml::Spanned<Entry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: Option<String>,
    path: Option<PathBuf>,
    family: Option<Family>,
    size: Option<u64>,
    #[serde(default)]
    sizes: Vec<u64>,
    seed: Option<u64>,
    #[serde(default)]
    flags: Vec<String>,
    #[serde(default, alias = "expected", alias = "verdict")]
    expect: Verdict,
    timeout: Option<f64>,
}

enum Source {
    /// A path, and the folder that it and the flags are relative to.
    Path {
        path: PathBuf,
        folder: PathBuf,
    },
    Generated {
        family: Family,
        size: u64,
        seed: u64,
    },
    Corpus(&'static str),
}

pub(crate) struct Job {
    pub(crate) name: String,
    source: Source,
    /// For `bantam check`.
    pub(crate) flags: Vec<String>,
    pub(super) expected: Verdict,
    pub(super) timeout: Option<Duration>,
    pub(super) sweep: Option<Sweep>,
}

/// A job's files, on disk.
pub(super) struct Input {
    /// Where the checker runs. It is absolute.
    pub(super) folder: PathBuf,
    pub(super) path: PathBuf,
}

impl Job {
    fn new(name: String, source: Source) -> Job {
        Job { name, source, flags: Vec::new(), expected: Verdict::Ok, timeout: None, sweep: None }
    }

    pub(super) fn describe(&self) -> String {
        match &self.source {
            Source::Path { path, .. } => path.display().to_string(),
            Source::Generated { family, size, seed } => format!("gen {} --size {size} --seed {seed}", family.name()),
            Source::Corpus(module) => format!("corpus/{module}.agda"),
        }
    }

    /// A folder in the repository that the job's files come from.
    pub(super) fn origin(&self) -> Option<PathBuf> {
        let Source::Path { path, folder } = &self.source else { return None };
        let path = folder.join(path);
        Some(if path.is_dir() { path } else { files::folder_of(&path).to_owned() })
    }

    /// Puts the files in `scratch`, unless they are on disk already.
    pub(super) fn prepare(&self, scratch: &Path) -> Result<Input> {
        let (folder, path) = match &self.source {
            Source::Path { path, folder } => (folder.as_path(), path.clone()),
            Source::Generated { family, size, seed } => {
                let last = generate::write(&family.generate(*size, *seed), scratch)?;
                (scratch, last.file_name().unwrap_or_default().into())
            }
            Source::Corpus(module) => {
                for (name, text) in CORPUS {
                    files::replace(&scratch.join(name).with_extension("agda"), text.as_bytes())?;
                }
                (scratch, Path::new(module).with_extension("agda"))
            }
        };
        Ok(Input { folder: folder.canonicalize().map_err(Error::io("read", folder))?, path })
    }
}

/// The jobs of these suite files, folders and Agda files; the built-in suite if there are none.
pub(crate) fn load(paths: &[PathBuf]) -> Result<Vec<Job>> {
    load_in(Path::new(""), paths)
}

/// The same, with the paths taken from `folder`.
pub(crate) fn load_in(folder: &Path, paths: &[PathBuf]) -> Result<Vec<Job>> {
    if paths.is_empty() {
        let programs = CORPUS[1..].iter().map(|(name, _)| Job::new(format!("corpus/{name}"), Source::Corpus(name)));
        return Ok(programs.chain(parse(include_str!("builtin.toml"), Path::new("builtin.toml"))?).collect());
    }
    let mut jobs = Vec::new();
    for path in paths {
        let found = folder.join(path);
        if path.extension().is_some_and(|extension| extension == "toml") && !found.is_dir() {
            jobs.extend(parse(&files::read_text(&found)?, &found)?);
        } else {
            let whole = found.canonicalize().map_err(Error::io("read", path))?;
            // Among several paths, the last parts may well be the same.
            let name = if paths.len() == 1 { last_part(&whole) } else { path.display().to_string() };
            jobs.push(Job::new(name, Source::Path { path: path.clone(), folder: Path::new(".").join(folder) }));
        }
    }
    let mut names = rustc_hash::FxHashSet::default();
    match jobs.iter().find(|job| !names.insert(&job.name)) {
        Some(job) => Err(Error::new(format!("two cases are named `{}`: give each its own `name`", job.name))),
        None => Ok(jobs),
    }
}

fn last_part(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

pub(crate) fn parse_seconds(seconds: f64) -> std::result::Result<Duration, String> {
    let duration = Duration::try_from_secs_f64(seconds).ok().filter(|duration| !duration.is_zero());
    duration.ok_or_else(|| format!("a time-out is a number of seconds above 0, not {seconds}"))
}

fn parse(text: &str, path: &Path) -> Result<Vec<Job>> {
    // TOML has no use for a no-break space outside strings, and the parser would call it a bad key.
    let text = spaces_outside_strings(text);
    let at = |offset: usize, message: &str| {
        let line = 1 + text.bytes().take(offset).filter(|byte| *byte == b'\n').count();
        Error::new(format!("{}:{line}: {message}", path.display()))
    };
    let suite: SuiteFile =
        toml::from_str(&text).map_err(|error| at(error.span().map_or(0, |span| span.start), error.message()))?;
    if suite.case.is_empty() {
        return Err(at(0, "the suite has no [[case]]"));
    }
    let mut jobs = Vec::new();
    for entry in &suite.case {
        let expanded = expand(entry.get_ref(), &suite, files::folder_of(path));
        jobs.extend(expanded.map_err(|message| at(entry.span().start, &message))?);
    }
    Ok(jobs)
}

fn spaces_outside_strings(text: &str) -> String {
    let (mut quote, mut escaped) = (None, false);
    let convert = |character| {
        match (quote, character) {
            (_, '\n') => quote = None,
            (None, '\u{a0}') => return ' ',
            (None, '"' | '\'') => quote = Some(character),
            (Some(open), _) if open == character && !escaped => quote = None,
            _ => {}
        }
        escaped = quote == Some('"') && character == '\\' && !escaped;
        character
    };
    text.chars().map(convert).collect()
}

fn expand(entry: &Entry, suite: &SuiteFile, folder: &Path) -> std::result::Result<Vec<Job>, String> {
    if !matches!(entry.expect, Verdict::Ok | Verdict::Rejected | Verdict::Unsupported | Verdict::Limit) {
        return Err("`expect` is one of \"ok\", \"rejected\", \"unsupported\" and \"limit\"".to_owned());
    }
    let timeout = entry.timeout.or(suite.timeout).map(parse_seconds).transpose()?;
    let flags = [suite.flags.as_slice(), &entry.flags].concat();
    let job = |name, source, sweep| Job { name, source, flags: flags.clone(), expected: entry.expect, timeout, sweep };
    let sizes: Vec<u64> = entry.size.iter().chain(&entry.sizes).copied().collect();
    match (&entry.path, entry.family) {
        (Some(_), Some(_)) | (None, None) => Err("a case has either a `path` or a `family`".to_owned()),
        (Some(_), None) if !sizes.is_empty() || entry.seed.is_some() => {
            Err("`sizes` and `seed` go with a `family`, not a `path`".to_owned())
        }
        (Some(path), None) => {
            let whole = folder.join(path);
            let whole = whole.canonicalize().map_err(|cause| format!("cannot read {}: {cause}", whole.display()))?;
            let name = entry.name.clone().unwrap_or_else(|| last_part(&whole));
            Ok(vec![job(name, Source::Path { path: path.clone(), folder: folder.to_owned() }, None)])
        }
        (None, Some(_)) if sizes.is_empty() || sizes.iter().any(|size| !(1..=MAX_SIZE).contains(size)) => {
            Err(format!("a `family` needs `sizes`, each from 1 to {MAX_SIZE}"))
        }
        (None, Some(family)) => {
            let name = entry.name.clone().unwrap_or_else(|| family.name());
            let sized = |size| {
                let source = Source::Generated { family, size, seed: entry.seed.unwrap_or(0) };
                job(format!("{name}/{size}"), source, Some(Sweep { name: name.clone(), size }))
            };
            Ok(sizes.into_iter().map(sized).collect())
        }
    }
}
