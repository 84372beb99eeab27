//! The warnings that need types, other than those of coverage. None of them changes what a file means.

use rustc_hash::FxHashMap;

use super::{Elab, Stage};
use crate::diagnostic::{Problem, Span, Warning};
use crate::scope::ast::{Hiding, QName};
use crate::term::clause::{Clause, Pattern};
use crate::term::definition::Kind;
use crate::term::symbol::Symbol;
use crate::term::{Context, Def, Node, Spine, Term};
use crate::unify::Unifier;

/// What is offered to instance search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Offer {
    Argument,
    Declaration,
}

impl<'a> Elab<'a> {
    pub(crate) fn warn(&mut self, kind: Warning, span: Span, message: impl Into<String>) {
        self.report(Problem::warning(kind, span, message));
    }

    /// The `@ω` on what starts at `owner`, if there is one, where everything is erased.
    #[inline]
    pub(crate) fn lint_plenty(&mut self, stage: Stage, owner: Span) {
        if stage == Stage::Erased
            && let Some(mark) = self.source.plenty_on(owner)
        {
            let message = "this is ignored: all inside an erased declaration is erased";
            self.warn(Warning::PlentyInHardCompileTimeMode, mark, message);
        }
    }

    pub(crate) fn lint_plenty_on(&mut self, stage: Stage, name: QName) {
        self.source.name(name).into_iter().for_each(|info| self.lint_plenty(stage, info.span));
    }

    /// A function's clauses, which have been compared with the rewrite rules. Only a meta of its own type counts:
    /// for one in the type of a constructor, Agda puts the clauses off.
    pub(crate) fn lint_confluence(&mut self, span: Span, function: Def, clauses: &[Clause<'a>]) {
        let ty = self.eval().type_of_def(function);
        let own = self.eval().metas_of(ty);
        let with_body = clauses.iter().filter(|clause| clause.body.is_some());
        let mut pending: Vec<&Pattern> = with_body.flat_map(|clause| &clause.patterns).collect();
        while let Some(pattern) = pending.pop() {
            match pattern {
                Pattern::Con(_, parts) => pending.extend(parts),
                Pattern::Dot(value) if self.eval().metas_of(*value).iter().any(|meta| own.contains(meta)) => {
                    let message = "confluence is not checked in full, since a pattern here has an unsolved meta";
                    return self.warn(Warning::ConfluenceCheckingIncompleteBecauseOfMeta, span, message);
                }
                _ => {}
            }
        }
    }

    /// A variable of a pattern that is named like a constructor of its type, which must then be out of scope.
    pub(crate) fn lint_pattern_variable(&mut self, span: Span, name: Symbol, ty: Term) {
        if !self.options.warnings.has(Warning::PatternShadowsConstructor) {
            return;
        }
        let ty = self.eval().whnf(ty);
        let Node::Def(def, _) = self.view().node(ty) else { return };
        let constructors = match &self.sig().get(def).kind {
            Kind::Data(data) if self.view().is_transparent(def) => data.constructors.as_deref().unwrap_or_default(),
            Kind::Record(record) if self.view().is_transparent(def) && (record.eta || record.pattern) => {
                record.constructor.as_slice()
            }
            _ => return,
        };
        let sig = &self.solver.view().sig;
        let names = || constructors.iter().map(|&constructor| sig.lookup(constructor).name).collect();
        if self.tasks.constructor_names.entry((def, constructors.len())).or_insert_with(names).contains(&name) {
            let message = format!("`{name}` is a variable here, since the constructor of that name is not in scope");
            self.warn(Warning::PatternShadowsConstructor, span, message);
        }
    }

    /// A split of a variable of type `ty`, which has succeeded. Agda makes a function compute on transports only if
    /// unifying the indices does no more than solve variables.
    pub(crate) fn lint_indexed_match(&mut self, context: Context<'a>, ty: Term, constructor: Def) {
        if !self.options.cubical_compatible || !self.options.warnings.has(Warning::UnsupportedIndexedMatch) {
            return;
        }
        let ty = self.eval().whnf(ty);
        let Node::Def(owner, arguments) = self.view().node(ty) else { return };
        let Some(data) = self.sig().get(owner).data().filter(|data| data.indices > 0) else { return };
        let built = self.eval().type_of_constructor(constructor, arguments);
        let (_, built) = self.eval().open_pis(context, built, u32::MAX);
        let built = self.eval().whnf(built);
        let indices =
            self.view().elims(arguments).iter().zip(self.view().elims_of(built)).skip(data.parameters as usize);
        let mut solved = FxHashMap::default();
        let is_by_solving = indices.rev().all(|(given, own)| self.solve_index(&mut solved, [given.term(), own.term()]));
        if !is_by_solving && !self.eval().is_strict(context, ty) {
            let message = "this match takes an index apart, so in Cubical Agda it does not compute on transports";
            self.warn(Warning::UnsupportedIndexedMatch, self.span(), message);
        }
    }

    /// Notes a side that is an unsolved variable, or a field of one, as solved by the other. Says whether one is.
    fn solve_index(&mut self, solved: &mut FxHashMap<Term, Term>, sides: [Term; 2]) -> bool {
        let [left, right] = sides.map(|side| {
            let side = self.eval().contract(side);
            std::iter::successors(Some(side), |side| solved.get(side).copied()).last().unwrap_or(side)
        });
        let is_path = |spine: Spine| self.view().elims(spine).iter().all(|elim| elim.field().is_some());
        let is_variable =
            |&(side, _): &(Term, Term)| matches!(self.view().node(side), Node::Var(_, spine) if is_path(spine));
        let solution = [(right, left), (left, right)].into_iter().find(is_variable).filter(|_| left != right);
        solved.extend(solution);
        solution.is_some()
    }

    /// A type that instance search will never try.
    pub(crate) fn lint_instance(&mut self, span: Span, offer: Offer, mut ty: Term) {
        // Each name of an `unquoteDecl` is marked as an instance, since only its macro decides which are.
        if offer == Offer::Declaration && self.reflection.is_running() {
            return;
        }
        let (is_argument, head) = loop {
            let reduced = self.eval().reduce(ty);
            match self.view().node(reduced.term) {
                Node::Pi(binder, _, codomain) if binder.hiding != Hiding::Visible => ty = codomain,
                _ if reduced.blocker().is_some() => return,
                head => break (offer == Offer::Argument, head),
            }
        };
        let (kind, reason) = match head {
            Node::Pi(..) if is_argument => (Warning::InstanceArgWithExplicitArg, "it has an explicit argument"),
            Node::Pi(..) => (Warning::InstanceWithExplicitArg, "it has an explicit argument"),
            Node::Var(..) | Node::Bound(..) if is_argument => return,
            Node::Def(..) | Node::Meta(..) | Node::Error | Node::Unknown => return,
            _ if is_argument => (Warning::InstanceNoOutputTypeName, "its type does not end in a name"),
            _ => (Warning::WrongInstanceDeclaration, "its type does not end in the name of a definition"),
        };
        self.warn(kind, span, format!("instance search never tries this, since {reason}"));
    }
}
