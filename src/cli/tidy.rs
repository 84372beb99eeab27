//! `--remove-unused-imports`: the one place where `bantam check` writes to source files.

use std::fs;
use std::io::{self, Write};

use super::Failure;
use super::check::counted;
use crate::atomic;
use crate::driver::{self, Config};

pub(super) fn run(config: &Config) -> Result<(), Failure> {
    let tidying = driver::tidy(config)?;
    for file in &tidying.files {
        let is_writable = fs::metadata(&file.path).is_ok_and(|metadata| !metadata.permissions().readonly());
        let fault = match fs::read(&file.path) {
            Ok(bytes) if bytes != file.old.as_bytes() => "changed while it was being checked",
            Ok(_) if is_writable => continue,
            _ => "cannot be written",
        };
        return Err(format!("{} {fault}; no file is edited", file.path.display()).into());
    }
    for file in &tidying.files {
        atomic::write(&file.path, file.new.as_bytes())
            .map_err(|cause| format!("cannot write {}: {cause}", file.path.display()))?;
    }
    for file in &tidying.spared {
        _ = writeln!(io::stderr(), "note: {file} keeps unused imports, since a module does not check without them");
    }
    let removed = counted(tidying.files.iter().map(|file| file.removed).sum(), "unused import");
    _ = writeln!(io::stderr(), "removed {removed} from {}", counted(tidying.files.len(), "file"));
    Ok(())
}
