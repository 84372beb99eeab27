//! From paths to verdicts: libraries, the import graph and the worker threads. No layer below reads a file.

mod builtin;
mod config;
mod digest;
pub(crate) mod executables;
mod findings;
mod folder;
mod graph;
mod graphviz;
mod library;
pub(crate) mod library_file;
mod pipeline;
#[cfg(test)]
mod properties;
mod reader;
mod removal;
mod report;
mod schedule;
mod search;
mod session;
mod snippets;
mod tidy;
mod unit;
mod unused;
mod watcher;

pub use self::config::{Config, Error};
pub(crate) use self::config::{Dialect, Libraries, Stage};
pub(crate) use self::folder::source_files;
pub(crate) use self::graph::Graph;
pub(crate) use self::library::settings_folder;
pub(crate) use self::pipeline::Checker;
pub use self::report::{DefinitionReport, ModuleReport, Report, Status};
pub(crate) use self::schedule::Observer;
pub(crate) use self::session::{Module, Session, library_folders};
pub(crate) use self::tidy::tidy;
pub(crate) use self::watcher::{Interests, Watcher};
