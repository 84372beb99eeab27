//! Copies of a git repository's revisions, made without a write to the repository or its work tree.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::error::{Error, Result};
use super::files;

/// The mode that git gives a submodule in a tree.
const SUBMODULE: &[u8] = b"160000 ";

pub(crate) struct Repository {
    /// The top of its work tree, without links.
    pub(crate) root: PathBuf,
}

/// The files of one commit, in a folder that goes when this is dropped.
pub(crate) struct Checkout {
    _scratch: TempDir,
    pub(crate) root: PathBuf,
}

fn git(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.arg("--no-optional-locks").current_dir(folder);
    // A git hook sets these, and they would lead a submodule's commands to the repository around it.
    command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    command
}

/// What the command prints, without the last line end.
fn output(command: &mut Command) -> Result<Vec<u8>> {
    let mut output = command.output().map_err(|cause| Error::new(format!("cannot run git: {cause}")))?;
    if !output.status.success() {
        return Err(Error::new(format!("git: {}", String::from_utf8_lossy(&output.stderr).trim())));
    }
    output.stdout.pop_if(|last| *last == b'\n');
    Ok(output.stdout)
}

/// An absolute path without links or `..`, whose last parts need not exist.
pub(crate) fn resolve(path: &Path) -> Result<PathBuf> {
    let mut resolved = PathBuf::new();
    for part in std::path::absolute(path).map_err(Error::io("read", path))?.components() {
        if part == Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(part);
            resolved = resolved.canonicalize().unwrap_or(resolved);
        }
    }
    Ok(resolved)
}

impl Repository {
    /// The repository that an absolute path is in, or would be in.
    pub(crate) fn around(path: &Path) -> Result<Repository> {
        let folder = path.ancestors().find(|folder| folder.is_dir()).unwrap_or(path);
        let root = output(git(folder).args(["rev-parse", "--show-toplevel"]))
            .map_err(|cause| Error::new(format!("cannot find the repository of {}: {cause}", path.display())))?;
        Ok(Repository { root: resolve(Path::new(OsStr::from_bytes(&root)))? })
    }

    /// The full name of the commit that a revision stands for.
    pub(crate) fn commit(&self, revision: &str) -> Result<String> {
        let wanted = format!("{revision}^{{commit}}");
        let found = output(git(&self.root).args(["rev-parse", "--verify", "--quiet", "--end-of-options", &wanted]));
        found.map(|name| String::from_utf8_lossy(&name).into_owned()).map_err(|_| {
            let depth = output(git(&self.root).args(["rev-parse", "--is-shallow-repository"]));
            let hint = if depth.is_ok_and(|answer| answer == b"true") {
                "; the clone is shallow, so fetch it first"
            } else {
                ""
            };
            Error::new(format!("`{revision}` is not a commit of the repository in {}{hint}", self.root.display()))
        })
    }

    /// Whether a file under the path differs from `HEAD`, or is new.
    pub(crate) fn has_changes(&self, path: &Path) -> bool {
        output(git(&self.root).args(["status", "--porcelain", "--"]).arg(path)).is_ok_and(|lines| !lines.is_empty())
    }

    pub(crate) fn checkout(&self, commit: &str) -> Result<Checkout> {
        let scratch = files::scratch()?;
        let folder = resolve(scratch.path())?;
        let root = folder.join("tree").join(self.root.file_name().unwrap_or_default());
        self.export(commit, &root, &folder.join("index"))?;
        Ok(Checkout { _scratch: scratch, root })
    }

    /// Goes through an index of its own, since `git archive` leaves out what is marked `export-ignore`.
    /// A submodule comes along if it is checked out.
    fn export(&self, commit: &str, target: &Path, index: &Path) -> Result<()> {
        std::fs::create_dir_all(target).map_err(Error::io("create", target))?;
        let with_index = || {
            let mut command = git(&self.root);
            command.env("GIT_INDEX_FILE", index).args([
                "-c",
                "core.splitIndex=false",
                "-c",
                "core.sparseCheckout=false",
            ]);
            command.args([
                "-c",
                "core.fsmonitor=false",
                "-c",
                "submodule.recurse=false",
                "-c",
                "core.hooksPath=/dev/null",
            ]);
            command
        };
        output(with_index().args(["read-tree", commit]))?;
        output(with_index().args(["checkout-index", "--all", "--force", "--prefix"]).arg(target.join("")))?;

        let entries = output(with_index().args(["ls-files", "--stage", "-z"]))?;
        for entry in entries.split(|byte| *byte == 0).filter_map(|entry| entry.strip_prefix(SUBMODULE)) {
            let mut parts = entry.splitn(2, |byte| *byte == b'\t');
            let (Some(facts), Some(path)) = (parts.next(), parts.next().map(OsStr::from_bytes)) else { continue };
            let (facts, inner) = (String::from_utf8_lossy(facts), Repository { root: self.root.join(path) });
            if inner.root.join(".git").exists() {
                let commit = inner.commit(facts.split(' ').next().unwrap_or_default())?;
                inner.export(&commit, &target.join(path), index)?;
            }
        }
        Ok(())
    }
}
