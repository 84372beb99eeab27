//! Benchmarks: suites and generators, measuring in fresh processes, stored results, and their comparison.

pub(crate) mod compare;
pub(crate) mod error;
pub(crate) mod files;
pub(crate) mod generate;
mod host;
pub(crate) mod measure;
mod mirror;
pub(crate) mod peer;
pub(crate) mod process;
mod records;
pub(crate) mod render;
pub(crate) mod results;
pub(crate) mod revision;
mod statistics;
pub(crate) mod store;
pub(crate) mod suite;
