//! Checks the declarations of a module.

mod builtin;
mod coverage;
mod indices;
mod positivity;
mod termination;

use crate::diagnostic::{Problem, Span};
use crate::options::{Options, Settings};
use crate::scope::ast::{self, FileId};
use crate::stats::Stats;
use crate::term::{FrozenModule, Library};

pub(crate) struct Input<'a> {
    pub(crate) module: &'a ast::Module<'a>,
    pub(crate) imports: &'a [FileId],
    pub(crate) library: &'a Library,
    pub(crate) options: &'a Options,
    pub(crate) settings: &'a Settings,
}

pub(crate) struct Outcome {
    pub(crate) frozen: FrozenModule,
    pub(crate) problems: Vec<Problem>,
    pub(crate) trace: String,
}

pub(crate) fn check_module(_input: Input<'_>, _stats: &mut Stats) -> Outcome {
    let problems = vec![*Problem::unsupported(Span::default(), "type checking")];
    Outcome { frozen: FrozenModule::default(), problems, trace: String::new() }
}
