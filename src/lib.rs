//! A type checker for Agda 2.8.0 source that works by unification.
//!
//! Describe a run with a [`Config`], and get a [`Report`] with each module's verdict, diagnostics and counters.
//!
//! ```
//! use bantam::{Config, Status};
//!
//! let report = Config::new()
//!     .text("Truth.agda", "module Truth where\ndata Bool : Set where\n  true false : Bool\n")
//!     .text("Use.agda", "module Use where\nopen import Truth\nyes : Bool\nyes = ture\n")
//!     .check()?;
//!
//! assert_eq!(report.module("Truth").unwrap().status, Status::Ok);
//! assert_eq!(report.status(), Status::Rejected);
//! let fault = report.diagnostics().next().unwrap();
//! assert_eq!((fault.file.as_str(), fault.start.line, fault.start.column), ("Use.agda", 4, 7));
//! # Ok::<(), bantam::Error>(())
//! ```
//!
//! Only what these pages show is promised to stay.

#![warn(missing_docs)]

mod atomic;
mod bench;
#[doc(hidden)]
pub mod cli;
mod diagnostic;
mod driver;
mod elab;
mod eval;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
mod kernel;
mod limits;
mod lsp;
mod options;
mod profile;
mod scope;
mod stack;
mod stats;
mod syntax;
mod term;
mod unify;
#[doc(hidden)]
pub mod workloads;

pub use diagnostic::{Diagnostic, Position, Severity};
pub use driver::{Config, DefinitionReport, Error, ModuleReport, Report, Status};
pub use stats::Counters;
