//! The goals of holes, which are put into words at the end of their block, when their metas are as solved as can be.

mod boundary;
mod question;
mod wording;

use self::boundary::Equations;
pub(crate) use self::question::{Answer, Question, Shape};
use super::{Bound, Elab, Env, Local};
use crate::diagnostic::{Assumption, End, Goal, Side, Span};
use crate::eval::Vocabulary;
use crate::scope::Visible;
use crate::scope::ast::VarId;
use crate::term::Term;
use crate::term::symbol::Symbol;

#[derive(Clone, Copy)]
pub(crate) struct Hole<'a> {
    pub(crate) span: Span,
    pub(crate) env: Env<'a>,
    pub(crate) term: Term,
    pub(crate) ty: Term,
}

/// What is collected for the user, beside problems.
pub(crate) struct Goals<'a> {
    pub(super) described: Vec<Goal>,
    question: Option<Question>,
    /// Where the variable that the question is about was first in scope, with its type.
    sighting: Option<Hole<'a>>,
    pub(super) answer: Answer,
}

impl<'a> Goals<'a> {
    pub(super) fn new(question: Option<Question>) -> Goals<'a> {
        Goals { described: Vec::new(), question, sighting: None, answer: Answer::default() }
    }
}

/// A name of the source that is in scope at a hole.
#[derive(Clone, Copy)]
struct Named {
    name: Symbol,
    id: VarId,
    value: Term,
    ty: Term,
    /// The variable of the context that it is the name of. Without one it abbreviates `value`.
    level: Option<u32>,
}

impl<'a> Elab<'a> {
    /// Describes the holes of the block that is ending, and returns their places.
    #[inline]
    pub(super) fn close_holes(&mut self) -> Vec<Span> {
        if let Some(sighting) = self.goals.sighting.take() {
            self.answer_about_variable(sighting);
        }
        let holes = std::mem::take(&mut self.block.holes);
        if !holes.is_empty() {
            let equations = self.equations_on_metas();
            holes.iter().for_each(|&hole| self.describe_hole(hole, &equations));
        }
        holes.iter().map(|hole| hole.span).collect()
    }

    #[cold]
    fn describe_hole(&mut self, hole: Hole<'a>, equations: &Equations) {
        let scopes = self.source.scopes();
        let visible = scopes.at(hole.span);
        let named = self.named_at(&hole.env, &visible);
        let context = hole.env.context;
        let variables = context.variables_from(0);
        let abbreviations = named.iter().filter(|named| named.level.is_none());
        let mut terms: Vec<Term> = variables.iter().map(|variable| variable.ty).chain([hole.ty]).collect();
        terms.extend(abbreviations.clone().flat_map(|named| [named.value, named.ty]));
        let sides = self.sides_of(&hole, equations);
        terms.extend(sides.iter().map(|side| side.value));
        let words = self.vocabulary(&hole.env, &visible, &named, &terms);

        let mut assumptions = Vec::new();
        for (level, variable) in (0..).zip(&variables) {
            assumptions.push(Assumption {
                name: words.variable(level).to_owned(),
                ty: self.eval().show_in(&words, context.prefix(level), variable.ty),
                value: None,
                in_scope: named.iter().any(|named| named.level == Some(level)),
            });
        }
        assumptions.extend(abbreviations.map(|named| self.abbreviation(&words, &hole.env, named)));
        let end = |&(level, is_one): &(u32, bool)| End {
            variable: words.variable(level).to_owned(),
            end: if is_one { "i1" } else { "i0" },
        };
        let boundary = sides
            .iter()
            .map(|side| Side {
                face: side.face.iter().map(end).collect(),
                value: self.eval().show_in(&words, context, side.value),
            })
            .collect();
        let goal =
            Goal { span: hole.span, ty: self.eval().show_in(&words, context, hole.ty), boundary, context: assumptions };
        self.goals.described.push(goal);
        self.answer_about_hole(hole, &visible, &named);
    }

    fn abbreviation(&mut self, words: &Vocabulary, env: &Env<'a>, named: &Named) -> Assumption {
        let [ty, value] = [named.ty, named.value].map(|term| self.eval().show_in(words, env.context, term));
        Assumption { name: named.name.text(), ty, value: Some(value), in_scope: true }
    }

    /// Outermost first. Where matching has made several names one variable, the first is its name.
    fn named_at(&mut self, env: &Env<'a>, visible: &Visible<'_>) -> Vec<Named> {
        let mut named: Vec<Named> = Vec::new();
        for &(name, id) in visible.variables.iter().rev() {
            let Some((value, ty, bound)) = local_variable(env, id) else { continue };
            let value = self.eval().zonk(value);
            let level = self.view().as_var(self.view().unwrapped(value)).filter(|&level| {
                matches!(bound, Bound::Argument) && named.iter().all(|earlier| earlier.level != Some(level))
            });
            named.push(Named { name, id, value, ty, level });
        }
        named
    }
}

/// The value and the type of a variable of the source.
fn local_variable(env: &Env<'_>, wanted: VarId) -> Option<(Term, Term, Bound)> {
    let &Local::Var { value, ty, bound, .. } = env.variable(wanted)? else { return None };
    Some((value, ty, bound))
}
