//! Concrete syntax to resolved syntax: names, modules, `open` and mixfix operators.

pub(crate) mod ast;

use std::sync::Arc;

use bumpalo::Bump;

use crate::diagnostic::Problem;
use crate::options::{Limits, Options};
use crate::syntax::concrete::File;

/// What a file offers to those that import it.
#[derive(Default)]
pub(crate) struct Interface {}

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

pub(crate) fn resolve<'a>(_file: &File<'a>, request: &Request<'_>, _arena: &'a Bump) -> Resolved<'a> {
    let module = ast::Module { file: request.id, names: Vec::new(), section_count: 0, decls: &[] };
    let problems = vec![*Problem::unsupported(Default::default(), "scope checking")];
    Resolved { module, interface: Interface::default(), problems }
}
