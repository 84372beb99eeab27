//! Reads the output of `check --json --stats` into a case's figures.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::results::{Case, Counts, Definition, Fault, Module, Status};
use super::suite::Input;

/// What we use of a line.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Record {
    kind: String,
    severity: String,
    file: String,
    line: u32,
    message: String,
    name: String,
    status: Option<Status>,
    builtin: bool,
    lines: u64,
    digest: Option<String>,
    counters: Counts,
    definitions: Vec<DefinitionRecord>,
}

#[derive(Deserialize)]
struct DefinitionRecord {
    name: String,
    line: u32,
    counters: Counts,
    digest: Option<String>,
    #[serde(default)]
    uses: Vec<String>,
}

fn without_zeros(mut counts: Counts) -> Counts {
    counts.retain(|_, count| *count > 0);
    counts
}

/// Fills in the case's figures, and returns the first error. A run that was stopped may end in half a line.
pub(super) fn read(output: &str, input: &Input, case: &mut Case) -> Option<String> {
    let (mut first_error, mut faults) = (None, FxHashMap::default());
    let (mut numbers, mut defined) = (FxHashMap::default(), 0);
    for record in output.lines().filter_map(|line| serde_json::from_str::<Record>(line).ok()) {
        match record.kind.as_str() {
            "diagnostic" if record.severity == "error" => {
                first_error.get_or_insert_with(|| format!("{}:{}: {}", record.file, record.line, record.message));
                faults.entry(record.file).or_insert(Fault { line: record.line, message: record.message });
            }
            "module" => {
                // A module comes after its imports, so every name that it uses has a number by now.
                numbers.extend(record.definitions.iter().map(|definition| definition.name.clone()).zip(defined..));
                defined += record.definitions.len() as u32;
                let definitions = record.definitions.into_iter().map(|definition| Definition {
                    uses: definition.uses.iter().filter_map(|name| numbers.get(name).copied()).collect(),
                    name: definition.name,
                    line: Some(definition.line),
                    counters: without_zeros(definition.counters),
                    digest: definition.digest,
                });
                case.lines += if record.builtin { 0 } else { record.lines };
                case.modules.push(Module {
                    name: record.name,
                    status: record.status,
                    fault: faults.remove(&record.file),
                    file: (!record.builtin).then_some(record.file),
                    dependency: record.builtin,
                    digest: record.digest,
                    counters: without_zeros(record.counters),
                    definitions: definitions.collect(),
                });
            }
            "summary" => case.counters = record.counters,
            _ => {}
        }
    }
    mark_dependencies(input, &mut case.modules);
    first_error
}

/// A folder's own modules are those in it. A file's are those under the folder that its module's name starts from.
fn mark_dependencies(input: &Input, modules: &mut [Module]) {
    let real = |path: &Path| input.folder.join(path).canonicalize().ok();
    let file_of = |module: &Module| real(Path::new(module.file.as_ref()?));
    let Some(path) = real(&input.path) else { return };
    let root = |module: &Module| -> Option<PathBuf> {
        let file = file_of(module).filter(|file| *file == path)?;
        file.ancestors().nth(module.name.split('.').count()).map(Path::to_owned)
    };
    let home = if path.is_dir() { Some(path.clone()) } else { modules.iter().rev().find_map(root) };
    for module in modules {
        let Some((home, file)) = home.as_ref().zip(module.file.as_ref()) else { continue };
        let is_linked_from_home = input.folder.join(file).starts_with(home);
        module.dependency = !is_linked_from_home && file_of(module).is_some_and(|file| !file.starts_with(home));
    }
}
