//! Checks that a core term, which may hold metas, is still well typed after `with` has abstracted parts of it.

use rustc_hash::FxHashSet;

use super::compare::TYPES;
use super::{Mode, Reason, Scrutiny, Solver, Unified};
use crate::eval::Telescope;
use crate::term::{Context, Elim, Node, Spine, Term, nested};

#[derive(Default)]
struct Verifier {
    /// The λs that stand for paths, each with its type.
    paths: Vec<(Term, Term)>,
    /// Whether to look into the ends of points and into what Kan operations have built, at the risk of a false alarm.
    is_thorough: bool,
    /// A term that mentions no level from this one on has kept its type.
    changed_from: u32,
    done: FxHashSet<(Term, Term, usize)>,
}

impl<'a> Solver<'a> {
    pub(super) fn verify(
        &mut self,
        context: Context<'a>,
        term: Term,
        ty: Term,
        changed_from: u32,
        scrutiny: Scrutiny,
    ) -> Unified {
        let mut verifier =
            Verifier { changed_from, is_thorough: scrutiny == Scrutiny::Thorough, ..Verifier::default() };
        let mode = if scrutiny == Scrutiny::Test { Mode::Test } else { self.mode };
        self.in_mode(mode, |solver| solver.run_verifier(&mut verifier, context, term, ty))
    }

    fn run_verifier(&mut self, verifier: &mut Verifier, context: Context<'a>, term: Term, ty: Term) -> Unified {
        self.drop_stale_knowledge();
        let outer = self.constraints.guard.take();
        let result = self.verify_term(verifier, context, term, ty);
        self.constraints.guard = outer;
        result
    }

    /// In a type that [`Solver::verify`] has passed, a λ outside all binders that lacks the ends of its path type.
    pub(super) fn path_with_wrong_ends(
        &mut self,
        context: Context<'a>,
        ty: Term,
        changed_from: u32,
    ) -> Option<(Term, Term)> {
        let mut verifier = self.eval.sig.has_interval().then(|| Verifier { changed_from, ..Verifier::default() })?;
        self.run_verifier(&mut verifier, context, ty, Term::ANY_SORT).ok()?;
        verifier.paths.into_iter().find_map(|(path, ty)| {
            let expected =
                self.eval.as_path(ty).filter(|_| self.eval.top(path).max(self.eval.top(ty)) <= context.len())?;
            let is_wrong = [false, true].into_iter().zip(expected.ends).any(|(is_one, end)| {
                let at = self.eval.end(is_one);
                let [ty, found] = [expected.family, path].map(|line| self.eval.apply_to(line, at));
                self.convertible(context, ty, found, end) == super::Convertible::No
            });
            is_wrong.then_some((path, ty))
        })
    }

    fn verify_term(&mut self, verifier: &mut Verifier, context: Context<'a>, term: Term, ty: Term) -> Unified {
        let (term, ty) = (self.eval.zonk(term), self.eval.zonk(ty));
        let top = self.eval.top(term).max(self.eval.top(ty));
        if top <= verifier.changed_from || !verifier.done.insert((term, ty, context.prefix(top).identity())) {
            return Ok(());
        }
        self.eval.step();
        nested!(self.eval, self.verify_node(verifier, context, term, ty))
    }

    fn verify_node(&mut self, verifier: &mut Verifier, context: Context<'a>, term: Term, ty: Term) -> Unified {
        let node = self.eval.node(term);
        let (head_type, elims) = match node {
            Node::Error | Node::Unknown | Node::AnySort => return Ok(()),
            // The kernel works out the level that reduction has left out, and the faces that a partial element needs.
            _ if self.eval.omits_level(term) && !verifier.is_thorough => return Ok(()),
            Node::Irrelevant(inner) | Node::Point(inner, ..) => return self.verify_term(verifier, context, inner, ty),
            Node::Lam(_, body) => {
                let (inner, _, codomain) = self.eval.open_paths(context, ty, 1);
                if inner.len() == context.len() {
                    return self.misfit(context, term, ty);
                }
                let reduced = self.eval.whnf(ty);
                verifier.paths.extend(self.eval.as_path(reduced).map(|_| (term, reduced)));
                let variable = self.eval.var(context.len());
                let body = self.eval.instantiate(body, variable);
                return self.verify_term(verifier, inner, body, codomain);
            }
            Node::Pi(_, domain, _) => {
                self.verify_term(verifier, context, domain, Term::ANY_SORT)?;
                let (inner, codomain) = self.eval.open_pis(context, term, 1);
                self.verify_term(verifier, inner, codomain, Term::ANY_SORT)?;
                return self.has_sort(context, term, ty);
            }
            Node::Universe(..) | Node::Omega(..) | Node::LevelUniv | Node::SizeUniv => {
                return self.has_sort(context, term, ty);
            }
            Node::Con(constructor, spine) => {
                let (.., target) = self.eval.open_paths(context, ty, u32::MAX);
                let target = self.eval.whnf(target);
                let owner = self.eval.sig.get(constructor).constructor().map(|constructor| constructor.owner);
                match self.eval.node(target) {
                    Node::Def(def, arguments) if Some(self.eval.sig.name(def)) == owner => {
                        (self.eval.type_of_constructor(constructor, arguments), self.eval.elims(spine))
                    }
                    _ => return self.misfit(context, term, target),
                }
            }
            Node::Var(level, spine) => (context.get(level).ty, self.eval.elims(spine)),
            Node::Def(def, spine) => (self.eval.type_of_def(def), self.eval.elims(spine)),
            Node::Meta(meta, spine) => {
                let info = self.meta_info(meta);
                let closed = self.eval.pi_over(info.context, 0, info.ty);
                (closed, self.eval.elims(spine))
            }
            _ => (self.eval.type_of_literal(term).unwrap_or(Term::UNKNOWN), &[][..]),
        };
        let actual = self.verify_spine(verifier, context, node, head_type, elims)?;
        if ty == Term::ANY_SORT || actual == Term::ANY_SORT {
            return self.is_sort(context, actual);
        }
        match super::Goal::for_size(&mut self.eval, term, actual, ty) {
            Some(goal) => self.pursue(context, goal),
            None => self.compare_below(context, &TYPES, actual, ty),
        }
    }

    fn verify_spine(
        &mut self,
        verifier: &mut Verifier,
        context: Context<'a>,
        head: Node,
        ty: Term,
        elims: &[Elim],
    ) -> Unified<Term> {
        let mut telescope = Telescope::new(ty);
        for (place, elim) in elims.iter().enumerate() {
            if let Some(argument) = elim.argument()
                && telescope.peek_through(&mut self.eval).is_some()
            {
                let domain = telescope.domain(&mut self.eval);
                self.verify_term(verifier, context, argument, domain)?;
                if let (Node::Point(_, left, right), true) = (self.eval.node(argument), verifier.is_thorough) {
                    for (is_one, end) in [(false, left), (true, right)] {
                        let (mut there, at) = (telescope.clone(), self.eval.end(is_one));
                        there.push(&self.eval, at);
                        let ty = there.rest(&mut self.eval);
                        self.verify_term(verifier, context, end, ty)?;
                    }
                }
                telescope.push(&self.eval, argument);
                continue;
            }
            let value = self.eval.extend(head.with_spine(Spine::EMPTY), &elims[..place]);
            let rest = telescope.rest(&mut self.eval);
            let rest = self.eval.whnf(rest);
            let owner = elim.field().and_then(|field| self.eval.sig.get(field).field()).map(|field| field.record);
            match (elim.field(), self.eval.node(rest)) {
                (Some(field), Node::Def(def, parameters)) if Some(self.eval.sig.name(def)) == owner => {
                    telescope = Telescope::new(self.eval.type_of_field(field, parameters, value));
                }
                _ => return self.misfit(context, value, rest).map(|()| Term::UNKNOWN),
            }
        }
        Ok(telescope.rest(&mut self.eval))
    }

    /// The type does not have the form that the term needs.
    fn misfit(&mut self, context: Context<'a>, term: Term, ty: Term) -> Unified {
        if self.eval.whnf(ty).is_blank() { Ok(()) } else { self.fail(context, Reason::Misfit, term, ty) }
    }
}
