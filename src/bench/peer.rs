//! Other checkers to time on the same cases, and the command line that each gets.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use super::error::{Error, Result};
use super::mirror::{Mirror, library_files};
use super::process::Invocation;
use crate::options::flags;
use crate::syntax::literate;

const PLACEHOLDER: &str = "{path}";

/// A module can only be imported by one that has these options too.
const INFECTIVE: [&str; 10] = [
    "--guardedness",
    "--sized-types",
    "--rewriting",
    "--prop",
    "--two-level",
    "--cubical",
    "--guarded",
    "--erasure",
    "--cohesion",
    "--flat-split",
];

#[derive(Clone, Debug)]
pub(crate) struct Peer {
    name: String,
    /// Absolute, as the peer runs in another folder.
    program: PathBuf,
    arguments: Vec<String>,
}

impl FromStr for Peer {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Peer, String> {
        let (name, command) = text.split_once('=').unwrap_or((text, "agda"));
        if name.is_empty() || name != "agda" && !text.contains('=') {
            return Err("write `agda`, `agda=PATH` or `NAME=COMMAND`".to_owned());
        }
        // A path with spaces needs no quotes when it stands alone.
        let words = if Path::new(command).is_file() { Some(vec![command.to_owned()]) } else { shlex::split(command) };
        let words = words.ok_or("the command has a quote that is not closed")?;
        let (program, arguments) = words.split_first().ok_or("the command is empty")?;
        let program = find_program(program).ok_or_else(|| format!("cannot find the program `{program}`"))?;
        // A script named in the command is meant relative to where the user is.
        let anchored = |word: &String| match std::path::absolute(word) {
            Ok(path) if path.is_file() => path.to_string_lossy().into_owned(),
            _ => word.clone(),
        };
        Ok(Peer { name: name.to_owned(), program, arguments: arguments.iter().map(anchored).collect() })
    }
}

/// On the search path, or else in the working folder.
fn find_program(name: &str) -> Option<PathBuf> {
    let search_path = env::var_os("PATH").filter(|_| !name.contains('/')).unwrap_or_default();
    let mut candidates = env::split_paths(&search_path).map(|folder| folder.join(name)).chain([name.into()]);
    std::path::absolute(candidates.find(|path| path.is_file())?).ok()
}

impl Peer {
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    fn is_agda(&self) -> bool {
        self.name == "agda"
    }

    /// Agda does not read the prototype's dialect.
    pub(super) fn takes(&self, flags: &[String]) -> bool {
        !(self.is_agda() && flags.iter().any(|flag| flag == "--tog"))
    }

    pub(super) fn invocation(&self, mirror: &Mirror, timeout: Duration) -> Result<Invocation> {
        let includes = || mirror.roots.iter().flat_map(|root| [OsString::from("-i"), root.into()]);
        let path = mirror.path.to_string_lossy();
        let mut command = vec![OsString::from(&self.program)];
        command.extend(self.arguments.iter().map(|word| word.replace(PLACEHOLDER, &path).into()));
        if self.is_agda() {
            command.extend(agda_flags(&mirror.flags).into_iter().map(OsString::from));
            command.extend(includes());
            if mirror.path.is_dir() {
                command.extend(["-i".into(), mirror.spare.clone().into(), write_everything(mirror)?.into()]);
            } else {
                command.push(mirror.path.clone().into());
            }
        } else if !self.arguments.iter().any(|word| word.contains(PLACEHOLDER)) {
            command.extend(mirror.flags.iter().map(OsString::from));
            command.extend(includes().filter(|_| mirror.roots.len() > 1));
            command.push(mirror.path.clone().into());
        }
        Ok(Invocation { command, folder: mirror.roots[0].clone(), timeout })
    }
}

/// The flags that are Agda's as well as ours.
fn agda_flags(all: &[String]) -> Vec<&str> {
    let libraries = all.iter().find(|flag| *flag == "--no-libraries").map_or("--no-default-libraries", String::as_str);
    let mut kept = vec![libraries];
    let mut words = all.iter().map(String::as_str);
    while let Some(word) = words.next() {
        if let Some(extent) = flags::extent(word) {
            kept.push(word);
            kept.extend(words.by_ref().take(extent - 1));
        }
    }
    kept
}

/// Agda checks one file, so a folder becomes a module that imports all of its modules.
fn write_everything(mirror: &Mirror) -> Result<PathBuf> {
    let mut imports = String::new();
    let mut options = Vec::new();
    let libraries = mirror.roots.iter().flat_map(|root| root.ancestors()).flat_map(library_files);
    for file in mirror.files.iter().cloned().chain(libraries) {
        let bytes = fs::read(&file).map_err(Error::io("read", &file))?;
        let text = String::from_utf8_lossy(&bytes);
        options.extend(text.split_whitespace().filter_map(|word| INFECTIVE.into_iter().find(|option| *option == word)));
        if let Some(name) = module_name(&file, &mirror.roots).filter(|_| file.starts_with(&mirror.path)) {
            imports += &format!("import {name}\n");
        }
    }
    options.sort_unstable();
    options.dedup();
    let path = mirror.spare.join("BantamEverything.agda");
    let text = format!("{{-# OPTIONS {} #-}}\nmodule BantamEverything where\n{imports}", options.join(" "));
    fs::write(&path, text).map_err(Error::io("write", &path))?;
    Ok(path)
}

fn module_name(file: &Path, roots: &[PathBuf]) -> Option<String> {
    let relative = roots.iter().rev().find_map(|root| file.strip_prefix(root).ok())?;
    Some(literate::split_name(relative.to_str()?)?.0.replace('/', "."))
}
