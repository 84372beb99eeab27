//! The integration tests, in one binary. They need neither Agda nor anything outside this folder.

mod cases;
mod harness;
