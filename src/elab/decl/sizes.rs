//! The builtins of sized types, whose pragmas declare their names.

use std::sync::Arc;

use crate::diagnostic::Fallible;
use crate::elab::{Elab, Env};
use crate::kernel::builtin::{record, types};
use crate::scope::ast::{Hiding, Occurrence, QName, Relevance};
use crate::syntax::symbol::Symbol;
use crate::term::builtin::Builtin;
use crate::term::clause::Tree;
use crate::term::definition::{Function, Kind, Progress, Seal};
use crate::term::{Binder, Node};
use crate::unify::Unifier;

pub(super) fn declare_size(elab: &mut Elab<'_>, builtin: Builtin, name: QName) -> Fallible<()> {
    if !elab.options.sized_types {
        return Err(elab.error("option-needed", "this builtin needs --sized-types"));
    }
    let sort = elab.eval().intern(Node::SizeUniv);
    let mut definition = elab.describe_definition(&Env::default(), name, "", Kind::Postulate);
    let (ty, arity) = match builtin {
        Builtin::SizeUniv => (elab.solver.known_sort(Default::default(), sort).unwrap_or(sort), 0),
        Builtin::Size => (sort, 0),
        Builtin::SizeBelow => {
            let size = types::applied(&mut elab.site(), Builtin::Size, &[])?;
            (
                elab.eval().arrow(
                    Binder::new(Hiding::Visible, Relevance::ShapeIrrelevant, Symbol::UNDERSCORE),
                    size,
                    sort,
                ),
                1,
            )
        }
        _ => {
            let size = types::applied(&mut elab.site(), Builtin::Size, &[])?;
            let arity = usize::from(builtin == Builtin::SizeSuc) + 2 * usize::from(builtin == Builtin::SizeMax);
            (types::function(&mut elab.site(), &[size, size][..arity], size), arity)
        }
    };
    (definition.occurrences, definition.seal) = (vec![Occurrence::StrictlyPositive; arity], Seal::Open);
    if builtin == Builtin::SizeUniv {
        let tree = Some(Arc::new(Tree::Leaf { body: 0, slots: Box::default() }));
        definition.kind = Kind::Function(Function { tree, progress: Progress::Complete, ..Function::default() });
    }
    let def = elab.declare(name, definition, Default::default(), ty);
    if builtin == Builtin::SizeUniv {
        elab.eval().sig.add_body(def, sort);
    }
    record(&mut elab.site(), builtin, def)
}
