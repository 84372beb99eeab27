//! Failures and constraints in words.

use super::constraint::Constraint;
use super::{Failed, Goal, Solver, Unified};
use crate::diagnostic::Problem;
use crate::eval::Eval;
use crate::term::{Context, Term};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Reason {
    #[default]
    Differ,
    Hiding,
    Modality,
    /// The left side is a meta that occurs in the right.
    Cycle,
    /// The left side is a meta that cannot see a variable of the right.
    Escape,
    TooLarge,
    NotASort,
    /// The left side is a type of sizes that may be empty.
    NoSize,
    /// The left side cannot have the right as its type.
    Misfit,
    /// A test met a meta, or a guess ran out of fuel.
    Undecided,
}

#[derive(Clone, Copy)]
pub(crate) struct Mismatch<'a> {
    context: Context<'a>,
    pub(crate) reason: Reason,
    left: Term,
    right: Term,
}

impl Default for Mismatch<'_> {
    fn default() -> Self {
        Mismatch { context: Context::EMPTY, reason: Reason::Differ, left: Term::UNKNOWN, right: Term::UNKNOWN }
    }
}

impl<'a> Solver<'a> {
    pub(super) fn fail<T>(&mut self, context: Context<'a>, reason: Reason, left: Term, right: Term) -> Unified<T> {
        self.mismatch = Mismatch { context, reason, left, right };
        Err(Failed)
    }

    /// The last failure as a sentence.
    pub(super) fn explain_mismatch(&mut self) -> String {
        let Mismatch { context, reason, left, right } = self.mismatch;
        let (left, right) = self.eval.show_apart(context, left, right);
        match reason {
            Reason::Differ | Reason::Undecided => format!("`{left}` is not `{right}`"),
            Reason::Hiding => format!("`{left}` and `{right}` do not hide the same arguments"),
            Reason::Modality => format!("`{left}` and `{right}` differ in the modality of an argument"),
            Reason::Cycle => format!("`{left}` cannot be `{right}`, which contains it"),
            Reason::Escape => format!("`{left}` cannot be `{right}`, which uses a variable that it may not"),
            Reason::TooLarge => format!("`{left}` is larger than `{right}`"),
            Reason::Misfit => format!("`{left}` cannot be used at the type `{right}`"),
            Reason::NoSize => format!("no size is known to be in `{left}`"),
            Reason::NotASort => format!("`{left}` is not a sort"),
        }
    }

    pub(super) fn goal_problem(&mut self, constraint: Constraint<'a>) -> Box<Problem> {
        self.failed_goal(constraint.context, constraint.goal)
    }

    /// The error for a goal that has just failed.
    pub(super) fn failed_goal(&mut self, context: Context<'a>, goal: Goal) -> Box<Problem> {
        let (code, message) = match goal {
            Goal::SortFits(..) | Goal::TypeFits(..) => ("sort-too-large", "this does not fit in the declared sort"),
            Goal::SizeFits(..) => ("size-too-large", "this needs a size to be at most another"),
            Goal::Inhabited(_) => ("empty-sizes", "a λ cannot take a size from a type that may be empty"),
            Goal::IsSort(_) => ("not-a-type", "this is not a type"),
            _ => ("type-mismatch", "this needs an equation that does not hold"),
        };
        let needed = format!("needed: {}", goal.describe(&mut self.eval, context));
        Problem::error(code, self.eval.span, message).note(needed).note(self.explain_mismatch())
    }
}

impl Goal {
    pub(crate) fn describe<'a>(self, eval: &mut Eval<'a>, context: Context<'a>) -> String {
        let mut show = |term| eval.show(context, term);
        match self {
            Goal::Equal { left, right, .. } | Goal::Levels(left, right) => format!("{} = {}", show(left), show(right)),
            Goal::Inhabited(ty) => format!("{} is not empty", show(ty)),
            Goal::SortFits(small, large) | Goal::SizeFits(small, large) | Goal::Below { small, large, .. } => {
                format!("{} ≤ {}", show(small), show(large))
            }
            Goal::TypeFits(ty, sort) => format!("the sort of {} ≤ {}", show(ty), show(sort)),
            Goal::HasSort(ty, sort) => format!("{} : {}", show(ty), show(sort)),
            Goal::IsSort(ty) => format!("{} is a sort", show(ty)),
            Goal::Task(_) => "an expression that waits for its type".to_owned(),
        }
    }
}
