//! Concrete syntax to resolved syntax: names, modules, `open` and mixfix operators.

mod application;
pub(crate) mod ast;
mod binding;
mod clause;
mod decl;
mod directive;
mod display;
mod env;
mod expr;
mod fixity;
mod group;
mod heads;
mod interface;
mod item;
mod lhs;
mod lookup;
mod mixfix;
mod module;
mod mutual;
mod names;
mod namespace;
mod notation;
mod operators;
mod pattern;
mod pragma;
mod resolver;
mod sugar;
mod suggest;
mod synonym;
mod template;
mod types;

use std::sync::Arc;

use bumpalo::Bump;

use crate::diagnostic::Problem;
use crate::options::{Limits, Options};
use crate::syntax::concrete::File;

pub(crate) use interface::Interface;

/// A file to resolve, and all that its meaning depends on.
pub(crate) struct Request<'r> {
    pub(crate) id: ast::FileId,
    /// The dotted name under which other files import it.
    pub(crate) name: &'r str,
    pub(crate) options: &'r Options,
    pub(crate) limits: &'r Limits,
    /// Finds the modules in the file's outline and in [`implicit_imports`] by their dotted names.
    pub(crate) imports: &'r dyn Fn(&str) -> Option<Arc<Interface>>,
}

pub(crate) struct Resolved<'a> {
    /// Fit for the type checker only if `problems` holds nothing but warnings.
    pub(crate) module: ast::Module<'a>,
    pub(crate) interface: Interface,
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

pub(crate) fn resolve<'a>(file: &File<'a>, request: &Request<'_>, arena: &'a Bump) -> Resolved<'a> {
    let mut resolver = resolver::Resolver::new(file, request, arena);
    let decls = resolver.file(file);
    resolver.finish(decls)
}
