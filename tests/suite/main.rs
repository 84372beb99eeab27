//! The integration tests, in one binary. They need neither Agda nor anything outside this folder.

mod cases;
mod command_line;
mod files;
mod harness;
mod libraries;
mod limits;
mod options;
