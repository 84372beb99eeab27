//! The case at one split of a tree, worked out again for reduction, which needs it to match on a Kan operation.

use std::ops::{Deref, DerefMut};

use super::{Case, Scrutinee};
use crate::eval::{Eval, Scene};
use crate::kernel::checker::{Checker, Known};
use crate::kernel::indices::{self, Judge, Split as Outcome};
use crate::kernel::ledger::Ledger;
use crate::term::clause::{Split, Tree};
use crate::term::modality::Relevance;
use crate::term::{Context, Def, Node, Term};

/// The kernel's judge, for a tree whose uses of variables are not in question.
struct Replayer<'c, 'a>(Checker<'c, 'a>);

impl<'a> Deref for Replayer<'_, 'a> {
    type Target = Eval<'a>;

    fn deref(&self) -> &Eval<'a> {
        &self.0
    }
}

impl DerefMut for Replayer<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<'a> Judge<'a> for Replayer<'_, 'a> {
    fn are_equal(&mut self, context: Context<'a>, ty: Term, left: Term, right: Term) -> bool {
        self.0.are_equal(context, ty, left, right)
    }

    fn as_variable(&mut self, context: Context<'a>, ty: Term, term: Term) -> Option<u32> {
        self.0.as_variable(context, ty, term)
    }

    fn has_one_value(&mut self, context: Context<'a>, ty: Term) -> bool {
        self.0.has_one_value(context, ty)
    }

    fn is_usable(&mut self, _: Context<'a>, _: Relevance, _: Term, _: Term) -> bool {
        true
    }

    fn excuses(&self, _: Term) -> bool {
        false
    }
}

fn holds(tree: &Tree, target: &Split) -> bool {
    matches!(tree, Tree::Split(split) if std::ptr::eq(split, target))
        || tree.subtrees().into_iter().any(|below| crate::stack::grow(|| holds(below, target)))
}

/// The first clause in a tree, and how many arguments it takes there before any projection.
fn first_clause(tree: &Tree) -> Option<(u32, u32)> {
    let below = || tree.subtrees().into_iter().filter_map(|it| crate::stack::grow(|| first_clause(it))).min();
    match tree {
        Tree::Leaf { body, .. } => Some((*body, 0)),
        Tree::Intro(count, _) => below().map(|(body, taken)| (body, count + taken)),
        Tree::Project(_) => below().map(|(body, _)| (body, 0)),
        _ => below(),
    }
}

pub(crate) fn replay<'a>(eval: &mut Eval<'a>, def: Def, target: &Split) -> Option<Scene<'a>> {
    let mut tree = eval.sig.get(def).function()?.tree.as_deref()?;
    let (mut known, ledger, mut case) = (Known::default(), Ledger::default(), Case::new(eval, def));
    let judge = &mut Replayer(Checker::new(eval, &mut known, &ledger));
    while !matches!(tree, Tree::Split(split) if std::ptr::eq(split, target)) {
        let next = tree.subtrees().into_iter().find(|below| holds(below, target))?;
        match tree {
            Tree::Intro(count, _) => (case.introduce(judge, *count) == *count).then_some(())?,
            Tree::Fields(slot, ..) => case.open_record(judge, *slot).map(drop)?,
            Tree::Project(branches) => {
                let (field, ty) = (branches.iter().find(|it| std::ptr::eq(&it.1, next))?.0, judge.whnf(case.ty));
                let (found, field) = (judge.as_record(ty)?, judge.sig.handle(field));
                case = case.projected(judge, found, field);
            }
            Tree::Split(split) => case = entered(judge, case, split, next)?,
            _ => {}
        }
        tree = next;
    }
    let (level, mut wanted) = (case.expose(judge, target.slot)?, first_clause(tree).map_or(0, |(_, taken)| taken));
    // Which arguments count can be observed, so it is as in Agda: all of a function, and a path's if a pattern is for it.
    loop {
        let count = judge.open_pis(case.context, case.ty, u32::MAX).0.len() - case.context.len();
        let count = case.introduce(judge, if wanted > count { count + 1 } else { count });
        wanted = wanted.saturating_sub(count);
        if count == 0 {
            break;
        }
    }
    judge.mentions(case.call, level).then_some(Scene {
        context: case.context,
        call: case.call,
        ty: case.ty,
        slots: case.slots,
        level,
    })
}

/// The case in one branch of a split.
fn entered<'a>(judge: &mut Replayer<'_, 'a>, mut case: Case<'a>, split: &Split, branch: &Tree) -> Option<Case<'a>> {
    let Some(branch) = split.constructors.iter().find(|it| std::ptr::eq(&it.tree, branch)) else {
        return split.otherwise.as_deref().is_some_and(|it| std::ptr::eq(it, branch)).then_some(case);
    };
    let constructor = judge.sig.handle(branch.constructor);
    match case.scrutinee(judge, split.slot) {
        Scrutinee::Built(value) => matches!(judge.node(value), Node::Con(own, _) if own == constructor).then_some(())?,
        _ => {
            let level = case.expose(judge, split.slot)?;
            let Outcome::Refined(refinement) = indices::split(judge, (case.context, case.quantity), level, constructor)
            else {
                return None;
            };
            case = case.refined(judge, &refinement);
        }
    }
    case.take_apart(judge, split.slot);
    Some(case)
}
