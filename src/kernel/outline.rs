//! That whoever can match on a type sees its indices, and the fields and the target of each constructor.
//!
//! Index unification reads these from types in weak-head form. A function that a seal holds back would be misread
//! there, so a declaration that needs one to unfold is refused.

use super::Member;
use crate::diagnostic::{Fallible, Problem};
use crate::eval::Eval;
use crate::term::attribute::Sealing;
use crate::term::definition::{Kind, Seal};
use crate::term::{Context, Node};

pub(super) fn require_visible<'a>(eval: &mut Eval<'a>, member: &Member<'a>) -> Fallible<()> {
    let definition = eval.sig.get(member.def);
    let (owner, count) = match (definition.data(), definition.constructor()) {
        (Some(data), _) => (definition, data.parameters + data.indices),
        (_, Some(info)) => (eval.sig.lookup(info.owner), info.parameters + info.arity),
        _ => return Ok(()),
    };
    // The least that is transparent wherever the type is.
    let abstract_in = match owner.seal {
        Seal::Abstract(home) | Seal::AbstractAndOpaque(home) => Some(home),
        Seal::Open | Seal::Opaque => None,
    };
    let opaque = member.sealing.opaque.filter(|_| matches!(owner.seal, Seal::Opaque | Seal::AbstractAndOpaque(_)));
    let (context, target) = eval.with_sealing(Sealing { abstract_in, opaque }, |eval| {
        let ty = eval.type_of_def(member.def);
        let (context, _, target) = eval.open_paths(Context::EMPTY, ty, u32::MAX);
        (context, eval.whnf(target))
    });
    let has_target = definition.constructor().is_none()
        || matches!(eval.node(target), Node::Def(def, _) if matches!(eval.sig.get(def).kind, Kind::Data(_) | Kind::Record(_)));
    if context.len() == count && has_target {
        return Ok(());
    }
    let message = "`opaque` or `abstract` hides the arguments or the target of this from code that can match on it";
    Err(Problem::error("sealed-outline", definition.span, message))
}
