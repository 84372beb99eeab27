//! The sources keep to the order of the layers in docs/architecture.md.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The folders in each row of the table, from the top.
fn layers() -> Vec<Vec<String>> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| folder of")).take_while(|line| !line.is_empty());
    let folders = |row: &str| {
        let cell = row.split('|').nth(1).unwrap();
        cell.split(',').map(|folder| folder.trim_matches([' ', '`', '/']).to_owned()).collect()
    };
    rows.skip(2).map(folders).collect()
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

/// The files of a layer with their text. Unit tests may use any layer, and are left out.
fn sources(layer: &str) -> Vec<(PathBuf, String)> {
    let folder = root().join("src").join(layer);
    let is_test = |path: &Path| path.strip_prefix(&folder).unwrap().with_extension("").iter().any(|it| it == "tests");
    let read = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap();
        (path, text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned())
    };
    files_in(&folder).into_iter().filter(|path| !is_test(path)).map(read).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_')
}

/// The word after each `crate::`, or all the words of a group in braces there.
fn imports(text: &str) -> impl Iterator<Item = &str> {
    text.split("crate::").skip(1).flat_map(|rest| {
        let count = if rest.starts_with('{') { usize::MAX } else { 1 };
        words(rest.split(';').next().unwrap()).take(count)
    })
}

#[test]
fn every_folder_has_a_layer() {
    let known = layers().concat();
    for entry in fs::read_dir(root().join("src")).unwrap().map(Result::unwrap).filter(|it| it.path().is_dir()) {
        assert!(known.iter().any(|layer| entry.file_name() == **layer), "{:?} is not in the table", entry.path());
    }
}

#[test]
fn imports_point_down() {
    let (layers, mut faults) = (layers(), Vec::new());
    for (place, row) in layers.iter().enumerate() {
        let above = layers[..place].concat();
        for (path, text) in row.iter().flat_map(|layer| sources(layer)) {
            let upward = imports(&text).filter(|name| above.iter().any(|layer| layer == name));
            faults.extend(upward.map(|name| format!("{} imports {name}", path.display())));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_checker_knows_no_dialect() {
    for (path, text) in ["elab", "unify", "kernel", "eval", "term"].into_iter().flat_map(sources) {
        assert!(!words(&text).any(|word| word.eq_ignore_ascii_case("tog")), "{} names the dialect", path.display());
    }
}

#[test]
fn the_elaborator_reaches_the_solver_through_its_trait_alone() {
    for (path, text) in ["elab", "unify"].into_iter().flat_map(sources) {
        let derefs = text.lines().filter(|line| line.starts_with("impl") && line.contains("Deref"));
        assert!(
            derefs.filter(|line| line.contains("for Elab") || line.contains("for Solver")).count() == 0,
            "{path:?}"
        );
        let blocks = text.split("\nimpl<'a> Solver<'a> {").skip(1).flat_map(|rest| rest.split("\n}").next());
        let public = blocks.flat_map(|block| block.split("pub(crate) fn ").skip(1)).flat_map(|rest| words(rest).next());
        assert_eq!(public.filter(|&name| name != "new").collect::<Vec<_>>(), [""; 0], "{path:?}");
    }
}
