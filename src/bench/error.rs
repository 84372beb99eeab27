//! Why a benchmark command could not do its job. A case that fails is a result, not one of these.

use std::fmt;
use std::path::Path;

/// A sentence for the user.
#[derive(Debug)]
pub(crate) struct Error(String);

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Error {
        Error(message.into())
    }

    /// For `map_err`: "cannot `verb` `path`", and the cause.
    pub(crate) fn io<E: fmt::Display>(verb: &str, path: &Path) -> impl FnOnce(E) -> Error {
        move |cause| Error(format!("cannot {verb} {}: {cause}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
