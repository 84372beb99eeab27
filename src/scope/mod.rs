//! Concrete syntax to resolved syntax: names, modules, `open` and mixfix operators.

mod application;
pub(crate) mod ast;
mod attribute;
mod binding;
mod candidates;
mod clause;
mod copies;
mod decl;
mod directive;
mod display;
mod env;
mod expr;
mod failure;
mod fixity;
mod group;
mod growing;
mod heads;
mod history;
mod index;
mod instances;
mod interface;
mod item;
mod lhs;
mod lines;
mod lookup;
mod mixfix;
mod module;
mod mutual;
mod names;
mod namespace;
mod notation;
mod openings;
mod operators;
mod owners;
mod pattern;
mod pragma;
mod reach;
mod reflection;
mod resolver;
mod sameness;
mod snippets;
mod source;
mod subject;
mod sugar;
mod suggest;
mod synonym;
mod table;
mod template;
mod types;
mod usable;
mod visible;

use std::sync::Arc;

use crate::diagnostic::{Problem, Span};
use crate::options::{Limits, Options};

pub(crate) use index::{Category, ClauseSpans, Declaration, Index, Occurrence, Referent};
pub(crate) use interface::Interface;
pub(crate) use openings::{Demand, Opening, Site};
pub(crate) use snippets::Snippet;
pub(crate) use source::{Source, Step};
pub(crate) use visible::{Scopes, Spelling, Visible};

/// A file to resolve, and all that its meaning depends on.
pub(crate) struct Request<'r> {
    pub(crate) id: ast::FileId,
    /// The dotted name under which other files import it.
    pub(crate) name: &'r str,
    pub(crate) options: &'r Options,
    pub(crate) limits: &'r Limits,
    /// Whether each module application lists what Agda would copy.
    pub(crate) lists_copies: bool,
    /// Finds the modules in the file's outline and in [`implicit_imports`] by their dotted names.
    pub(crate) imports: &'r dyn Fn(&str) -> Option<Arc<Interface>>,
    /// Whether one of those has failed, so that its report explains a name that is missing from it.
    pub(crate) has_failed_import: bool,
    /// Places at which checking has passed a limit. The type or the body around each is left out.
    pub(crate) abandoned: &'r [Span],
    /// One for each expression that is appended to the file.
    pub(crate) snippets: &'r [Snippet],
}

/// What is known of a file once all of it is resolved.
pub(crate) struct Resolved {
    pub(crate) names: Vec<ast::NameInfo>,
    /// Empty unless unused imports are looked for.
    pub(crate) openings: Vec<Opening>,
    pub(crate) interface: Interface,
    /// From this offset on, one of the problems may be the cause of a type error, since names or instances are lost.
    pub(crate) horizon: Option<u32>,
    pub(crate) problems: Vec<Problem>,
}

/// The modules that the module `name` depends on without saying so.
/// Under `--tog` they are its only imports: there, `import` names a module of the same file.
pub(crate) fn implicit_imports(name: &str, options: &Options) -> &'static [&'static str] {
    match name {
        "Agda.Primitive" => &[],
        _ if options.tog && name != "Tog.Prelude" => &["Agda.Primitive", "Tog.Prelude"],
        _ if options.load_primitives => &["Agda.Primitive"],
        _ => &[],
    }
}
