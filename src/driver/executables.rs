//! The user's `executables` file: the programs that `execTC` may run, one absolute path on each line.

use std::path::{Path, PathBuf};

use super::library::settings_file;

/// The trusted program with this name, or why there is none.
pub(crate) fn trusted_program(name: &str) -> Result<PathBuf, String> {
    let file = settings_file("executables");
    let refusal = |reason: &str| format!("`{name}` is not trusted: {} {reason}", file.display());
    let text = std::fs::read_to_string(&file).map_err(|error| refusal(&format!("cannot be read ({error})")))?;
    listed(&text, name).map_err(refusal)
}

fn listed(text: &str, name: &str) -> Result<PathBuf, &'static str> {
    let paths = text.lines().map(|line| Path::new(line.split_once("-- ").map_or(line, |(path, _)| path).trim()));
    let is_named = |path: &&Path| {
        let file = path.file_name().and_then(|file| file.to_str());
        file.is_some_and(|file| file.strip_suffix(std::env::consts::EXE_SUFFIX).unwrap_or(file) == name)
    };
    let mut found = paths.filter(is_named);
    match found.next() {
        None => Err("does not list it"),
        Some(path) if found.any(|other| other != path) => Err("lists two programs of that name"),
        Some(path) if !path.is_absolute() => Err("must give its absolute path"),
        Some(path) => Ok(path.to_owned()),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::listed;

    #[test]
    fn a_program_is_trusted_by_its_one_absolute_path() {
        let text = "-- solvers\n/opt/z3 -- the new one\n/a/twice\n/b/twice\nbin/near\n";
        assert_eq!(listed(text, "z3"), Ok("/opt/z3".into()));
        for name in ["twice", "near", "/opt/z3", "solvers", ""] {
            assert!(listed(text, name).is_err(), "{name}");
        }
    }
}
