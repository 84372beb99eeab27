//! `bantam compare --git`: measures two revisions of a repository.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueHint};

use super::Failure;
use crate::bench::measure::{self, Plan};
use crate::bench::results::Run;
use crate::bench::revision::{Repository, resolve};
use crate::bench::suite;

const GIT: &str = "With --git";

/// The characters of a commit's name that a run records.
const SHORT: usize = 10;

#[derive(Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// Look for imports in DIR
    #[arg(short, long = "include-path", value_name = "DIR", value_hint = ValueHint::DirPath)]
    #[arg(requires = "git", help_heading = GIT)]
    include: Vec<PathBuf>,
    /// Read the list of installed libraries from FILE
    #[arg(long, value_name = "FILE", requires = "git", help_heading = GIT)]
    library_file: Option<PathBuf>,
    /// Read no library file
    #[arg(long, requires = "git", help_heading = GIT)]
    no_libraries: bool,
    /// Stop measuring a revision after this long [default: 600]
    #[arg(long, value_name = "SECONDS", value_parser = super::bench::seconds, requires = "git", help_heading = GIT)]
    timeout: Option<Duration>,
    /// Flags for `bantam check`
    #[arg(last = true, value_name = "FLAGS", requires = "git", help_heading = GIT)]
    flags: Vec<String>,
}

/// What to measure in each revision. Its paths are those of the work tree.
struct Subject<'a> {
    repository: Repository,
    /// Where the checker runs, so that reports name files as the user would.
    folder: PathBuf,
    path: PathBuf,
    arguments: &'a Arguments,
}

impl Subject<'_> {
    /// Measures a commit, or else the work tree.
    fn measure(&self, commit: Option<&str>) -> Result<Run, Failure> {
        let checkout = commit.map(|commit| self.repository.checkout(commit)).transpose()?;
        let root = checkout.as_ref().map_or(&self.repository.root, |checkout| &checkout.root);
        let moved = |path: &Path| Some(root.join(path.strip_prefix(&self.repository.root).ok()?));
        let short = commit.map(|commit| commit.chars().take(SHORT).collect::<String>());
        let inside = self.path.strip_prefix(&self.folder)?;
        let inside = if inside.as_os_str().is_empty() { Path::new(".") } else { inside };
        let Some(folder) = moved(&self.folder).filter(|folder| folder.join(inside).exists()) else {
            let place = short.map_or("the work tree".to_owned(), |commit| format!("commit {commit}"));
            return Err(format!("there is no {} in {place}, so nothing can be compared", inside.display()).into());
        };

        let Arguments { include, library_file, no_libraries, timeout, flags } = self.arguments;
        let mut flags = flags.clone();
        flags.extend(no_libraries.then(|| "--no-libraries".to_owned()));
        let paths =
            include.iter().map(|path| ("-i", path)).chain(library_file.iter().map(|path| ("--library-file", path)));
        for (flag, path) in paths {
            // What the revision has itself is taken from it, under a name that is the same in both.
            let path = resolve(path)?;
            let own = path.strip_prefix(&self.repository.root).ok().filter(|own| root.join(own).exists());
            let up = self.folder.strip_prefix(&self.repository.root)?.iter().map(|_| "..");
            let shown = own.map_or(path.clone(), |own| Path::new(".").join(up.collect::<PathBuf>()).join(own));
            flags.extend([flag.to_owned(), shown.to_string_lossy().into_owned()]);
        }

        let mut jobs = suite::load_in(&folder, &[inside.to_owned()])?;
        jobs.iter_mut().for_each(|job| job.flags.extend_from_slice(&flags));
        let plan = Plan { warmup: 1, repeats: 0, timeout: *timeout, peers: Vec::new(), commit: short };
        Ok(measure::run(&jobs, &plan, |_, _| {})?)
    }
}

/// Without `head`, the later revision is `HEAD`; or the work tree, if `base` is `HEAD` itself.
pub(super) fn measure(
    base: &str,
    head: Option<&str>,
    path: &Path,
    arguments: &Arguments,
) -> Result<(Run, Run), Failure> {
    let path = resolve(path)?;
    let repository = Repository::around(&path)?;
    let (old, new) = (repository.commit(base)?, repository.commit(head.unwrap_or("HEAD"))?);
    let new = Some(new).filter(|new| head.is_some() || *new != old);
    if head.is_none() && new.is_some() && repository.has_changes(&path) {
        super::report::warn(&["changes that are not committed are left out; `--git HEAD` measures those".to_owned()]);
    }
    let here = resolve(Path::new("."))?;
    let is_fit = here.starts_with(&repository.root) && path.starts_with(&here);
    let subject = Subject { folder: if is_fit { here } else { repository.root.clone() }, repository, path, arguments };
    Ok((subject.measure(Some(&old))?, subject.measure(new.as_deref())?))
}
