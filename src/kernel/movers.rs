//! Which argument of a function a transport can stand in, where it matches on a family or a higher type.

use rustc_hash::FxHashSet;

use crate::eval::Eval;
use crate::kernel::contents::moves_unseen;
use crate::kernel::mutual::Member;
use crate::term::clause::Pattern;
use crate::term::{Context, Def, Term};

/// The one argument at which a clause matches on a family or a higher type, as `Ok(None)` if it has no such match.
pub(super) fn sole_mover(eval: &mut Eval<'_>, patterns: &[Pattern]) -> Result<Option<usize>, ()> {
    let mut moves = |constructor: Def| {
        let owner = eval.sig.get(constructor).constructor().and_then(|info| eval.sig.lookup(info.owner).data());
        owner.is_some_and(|data| data.indices > 0) || eval.builds_higher(constructor)
    };
    let mut stack: Vec<(Option<usize>, &Pattern)> = (0..).map(Some).zip(patterns).collect();
    let mut found = None;
    while let Some((place, pattern)) = stack.pop() {
        let Pattern::Con(constructor, parts) = pattern else { continue };
        if moves(*constructor) {
            found = Some(place.filter(|_| found.is_none()).ok_or(())?);
        }
        stack.extend(parts.iter().map(|part| (None, part)));
    }
    Ok(found)
}

/// The one argument at which a function matches on a family or a higher type, if its indices are variables that stand
/// nowhere else in its type. The match is then the eliminator's: it moves neither the parameters nor the fields.
pub(super) fn general_mover(eval: &mut Eval<'_>, member: &Member<'_>) -> Option<usize> {
    let (function, clauses) = (member.def, &member.clauses);
    (!moves_unseen(eval, member, true)).then_some(())?;
    let movers: Vec<_> = clauses.iter().map(|it| sole_mover(eval, &it.patterns).ok()).collect::<Option<_>>()?;
    let mover =
        movers.iter().flatten().next().copied().filter(|first| movers.iter().flatten().all(|it| it == first))?;
    let ty = eval.type_of_def(function);
    let (context, _) = eval.open_pis(Context::EMPTY, ty, u32::MAX);
    let ty = (mover < context.len() as usize).then(|| context.get(mover as u32).ty)?;
    let ty = eval.whnf(ty);
    let (ty, indices) = (eval.zonk(ty), indices_of(eval, ty));
    let data = eval.sig.get(eval.head_name(ty)?).data()?;
    let (parameters, mut taken) =
        (Vec::from_iter(eval.children(ty).take(data.parameters as usize)), FxHashSet::default());
    eval.visit_levels(parameters, 0, &mut |level| _ = taken.insert(level));
    (indices.len() == data.indices as usize && indices.into_iter().all(|level| taken.insert(level))).then_some(mover)
}

/// The variables that are indices in a type.
pub(super) fn indices_of(eval: &mut Eval<'_>, ty: Term) -> Vec<u32> {
    let ty = eval.whnf(ty);
    let Some(data) = eval.head_name(ty).and_then(|family| eval.sig.get(family).data()) else { return Vec::new() };
    eval.children(ty).skip(data.parameters as usize).filter_map(|index| eval.as_var(index)).collect()
}
