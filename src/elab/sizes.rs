//! When sizes are chosen, and the λs that may bind one.

use super::{Elab, Env};
use crate::diagnostic::Fallible;
use crate::eval::{Sizes, Telescope};
use crate::scope::ast::{Expr, Hiding, Signature, SignatureKind};
use crate::term::{Node, Term};
use crate::unify::{Goal, Resort, Unbounded, Unifier};

impl<'a> Elab<'a> {
    /// Solves the size metas of the open block.
    #[inline]
    pub(super) fn solve_sizes(&mut self, unbounded: Unbounded) {
        while self.options.sized_types && self.solve_some_sizes(unbounded) {
            self.eval().step();
        }
    }

    /// Under `--cumulativity`, gives the levels that the open block leaves free their least values.
    pub(super) fn solve_levels(&mut self, start: u32) {
        while self.options.cumulativity {
            self.solve_pending(start);
            let first_constraint = self.block.first_constraint;
            if !self.solver.resort_to(Resort::LeastLevels(start, first_constraint)) {
                break;
            }
            self.eval().step();
        }
    }

    /// After a signature. One in a `where` block leaves its sizes to the clauses.
    #[inline]
    pub(super) fn finish_sizes_of(&mut self, env: &Env<'a>, signature: &Signature<'a>, ty: Term) -> Fallible<()> {
        if !self.options.sized_types {
            return Ok(());
        }
        let section = env.section.and_then(|section| self.sig().section(section));
        let is_local = self.block.depth > 1 || section.is_some_and(|section| section.declared < section.parameters);
        self.solve_sizes(if is_local { Unbounded::Stay } else { Unbounded::Infinite });
        let sort = self.solver.known_sort(env.context, ty).map(|sort| self.eval().whnf(sort));
        let is_size = sort.is_some_and(|sort| self.view().node(sort) == Node::SizeUniv);
        if is_size && signature.kind == SignatureKind::Postulate && env.context.len() > 0 {
            return Err(self.error("bad-sort", "a size cannot be postulated in a module with parameters"));
        }
        Ok(())
    }

    fn solve_some_sizes(&mut self, unbounded: Unbounded) -> bool {
        self.flush();
        let (first_meta, first_constraint) = (self.block.first_meta, self.block.first_constraint);
        let holes: Vec<_> = self.block.holes.iter().map(|hole| hole.span).collect();
        self.solver.resort_to(Resort::SizeBounds(first_constraint))
            || (unbounded == Unbounded::Infinite && self.solver.resort_to(Resort::InfiniteSizes(first_meta, &holes)))
    }

    /// Demands that the variable of a λ has a value. Under a λ over an empty type of sizes, a recursive call would
    /// seem to descend for ever, and so would its reduction.
    #[inline]
    pub(super) fn require_some_size(&mut self, env: &Env<'a>, domain: Term) -> Fallible<()> {
        if self.options.sized_types { self.require(env.context, Goal::Inhabited(domain)) } else { Ok(()) }
    }

    /// Checks an application against a type with hidden arguments, for which no λ can be inserted. Only the hidden
    /// arguments that it has more than that type are supplied.
    pub(super) fn check_without_lambda(&mut self, env: &Env<'a>, expr: &'a Expr<'a>, ty: Term) -> Fallible<Term> {
        let (mut term, actual) = self.infer_general(env, expr);
        let [given, wanted] = [actual, ty].map(|ty| {
            let binders = self.eval().open_pis(env.context, ty, u32::MAX).0.variables_from(env.context.len());
            binders.iter().take_while(|variable| variable.binder.hiding != Hiding::Visible).count()
        });
        let mut telescope = Telescope::new(actual);
        for _ in wanted..given {
            let Some(binder) = telescope.peek(self.eval()) else { break };
            let domain = telescope.domain(self.eval());
            let argument = self.implicit_argument(env, binder, domain);
            telescope.push(self.view(), argument);
            term = self.eval().apply_to(term, argument);
        }
        let actual = telescope.rest(self.eval());
        self.hand_over(env, term, actual, ty)
    }

    /// Whether a type is `Size< b`, where `b` is not known to be above another size.
    #[inline]
    pub(super) fn may_have_no_size(&mut self, env: &Env<'a>, domain: Term) -> bool {
        matches!(self.eval().as_sizes(domain), Some(Sizes::Below(bound)) if self.solver.is_size_positive(env.context, bound) != Ok(true))
    }
}
