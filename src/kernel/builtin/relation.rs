//! `BUILTIN REWRITE`.

use super::Site;
use crate::diagnostic::{Fallible, Problem};
use crate::term::modality::Hiding;
use crate::term::{Context, Def, Node};

/// Makes `def` a relation whose proofs can be rules.
pub(super) fn bind_relation(site: &mut Site<'_, '_>, def: Def) -> Fallible<()> {
    require_option(site)?;
    let ty = site.type_of_def(def);
    let (context, target) = site.open_pis(Context::EMPTY, ty, u32::MAX);
    let target = site.whnf(target);
    let sides = context.iter_back().take(2).filter(|(_, side)| side.binder.hiding == Hiding::Visible).count();
    let arguments = site.variables(context.len());
    let applied = site.def(def, arguments);
    let applied = site.whnf(applied);
    match site.node(applied) {
        Node::Def(relation, _) if sides == 2 && site.node(target).is_sort() => {
            let name = site.sig.name(relation);
            site.sig.rules.add_relation(name);
            Ok(())
        }
        _ => {
            let message = format!("`{}` is not a relation between two visible arguments", site.sig.get(def).name);
            Err(Problem::error("bad-builtin", site.span, message))
        }
    }
}

pub(crate) fn require_option(site: &Site<'_, '_>) -> Fallible<()> {
    match site.options.rewriting {
        true => Ok(()),
        false => Err(Problem::error("option-needed", site.span, "rewrite rules need --rewriting")),
    }
}
