//! Path constructors as functions: each reduces to its ends, so it calls whatever they call.

use crate::eval::Eval;
use crate::kernel::mutual::Member;
use crate::term::clause::{Clause, Pattern};
use crate::term::modality::Quantity;
use crate::term::{Context, Node};

/// A path constructor with a clause for each of its ends. The patterns start with the parameters.
pub(super) fn as_function<'a>(eval: &mut Eval<'a>, member: &Member<'a>) -> Option<Member<'a>> {
    let definition = eval.sig.get(member.def);
    definition.constructor().filter(|info| info.is_path)?;
    let ty = eval.type_of_def(member.def);
    let (context, arguments, ty) = eval.open_paths(Context::EMPTY, ty, u32::MAX);
    let mut clauses = Vec::new();
    for (place, argument) in arguments.iter().enumerate() {
        let Node::Point(_, left, right) = eval.node(argument.term()) else { continue };
        for end in [left, right] {
            let (body, patterns) = (eval.apply(end, &arguments[place + 1..]), (0..context.len()).map(Pattern::Var));
            let (span, quantity) = (definition.span, Quantity::Plenty);
            clauses.push(Clause { span, context, patterns: patterns.collect(), body: Some(body), quantity, ty });
        }
    }
    Some(Member { clauses, ..member.clone() })
}
