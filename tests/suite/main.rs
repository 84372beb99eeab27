//! The integration tests, in one binary. They need neither Agda nor anything outside this folder.

mod agda;
mod bench;
mod cases;
mod command_line;
mod compare;
mod editor;
mod files;
mod gate;
mod generate;
mod harness;
mod history;
mod keep_going;
mod layers;
mod libraries;
mod limits;
mod macros;
mod options;
mod paper;
mod printing;
mod profile;
mod revisions;
mod unused;
