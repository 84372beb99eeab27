//! Reading text as people save it, and writing files whole or not at all.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use tempfile::TempDir;

use super::error::{Error, Result};

/// The file's text, without a byte-order mark and with `\n` line ends.
pub(super) fn read_text(path: &Path) -> Result<String> {
    let bytes = fs::read(path).map_err(Error::io("read", path))?;
    if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") || bytes.iter().take(2).any(|byte| *byte == 0) {
        return Err(Error::new(format!("{}:1: the file is UTF-16: save it as UTF-8", path.display())));
    }
    let text = std::str::from_utf8(&bytes).map_err(|error| {
        let line = 1 + bytes[..error.valid_up_to()].iter().filter(|byte| **byte == b'\n').count();
        Error::new(format!("{}:{line}: the file is not UTF-8: save it as UTF-8", path.display()))
    })?;
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// The folder that holds `path`.
pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Gives `path` these contents in one step: a reader sees the old file or the new one.
pub(crate) fn replace(path: &Path, contents: &[u8]) -> Result<()> {
    let existing = fs::metadata(path).ok();
    // A rename would put a plain file in the place of a pipe or device.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fs::write(path, contents).map_err(Error::io("write", path));
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let write = || -> std::io::Result<()> {
        let permissions = existing.map_or(Permissions::from_mode(0o666), |metadata| metadata.permissions());
        let mut file = tempfile::Builder::new().permissions(permissions).tempfile_in(folder_of(&target))?;
        file.write_all(contents)?;
        file.persist(&target)?;
        Ok(())
    };
    write().map_err(Error::io("write", path))
}

/// A folder that is removed when dropped.
pub(super) fn scratch() -> Result<TempDir> {
    tempfile::Builder::new().prefix("bantam-").tempdir().map_err(Error::io("make a folder in", &std::env::temp_dir()))
}
