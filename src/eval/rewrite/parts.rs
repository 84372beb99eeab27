//! The parts of a term with their types, and the η-long normal form that patterns are kept in.

use rustc_hash::FxHashMap;

use crate::eval::{Eval, Telescope};
use crate::term::builtin::Builtin;
use crate::term::{Binder, Context, Elims, Node, Spine, Term, nested};

/// A term in its context. Its type may be [`Term::UNKNOWN`].
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) term: Term,
    pub(crate) ty: Term,
}

/// Long forms, by term, type and length of the context.
type Known = FxHashMap<(Term, Term, u32), Term>;

impl<'a> Eval<'a> {
    /// The children of a term, each with the binder that it is under moved into the context.
    pub(crate) fn parts(&mut self, whole: Part<'a>) -> Vec<Part<'a>> {
        let Part { context, term, ty } = whole;
        let opened = |eval: &mut Self, binder, domain, body, ty| {
            let variable = eval.var(context.len());
            let (term, ty) = (eval.instantiate(body, variable), eval.instantiate(ty, variable));
            Part { context: context.push(eval.arena, binder, domain), term, ty }
        };
        let ty = self.whnf(ty);
        match (self.node(term), self.node(ty)) {
            (Node::Lam(_, body), Node::Pi(binder, domain, codomain)) => {
                vec![opened(self, binder, domain, body, codomain)]
            }
            (Node::Lam(_, body), _) => vec![opened(self, Binder::PLAIN, Term::UNKNOWN, body, Term::UNKNOWN)],
            (Node::Pi(binder, domain, codomain), _) if binder.binds => {
                let first = Part { context, term: domain, ty: Term::ANY_SORT };
                vec![first, opened(self, binder, domain, codomain, Term::ANY_SORT)]
            }
            (Node::Pi(..), _) => self.children(term).map(|term| Part { context, term, ty: Term::ANY_SORT }).collect(),
            (Node::Irrelevant(term), _) => vec![Part { context, term, ty }],
            (node, _) if node.spine().is_some() => self.arguments(whole),
            _ => {
                let ty = self.builtin_type(Builtin::Level).unwrap_or(Term::UNKNOWN);
                self.children(term).map(|term| Part { context, term, ty }).collect()
            }
        }
    }

    fn arguments(&mut self, Part { context, term, ty }: Part<'a>) -> Vec<Part<'a>> {
        let node = self.node(term);
        let head_type = match node {
            Node::Var(level, _) => context.get(level).ty,
            Node::Def(def, _) => self.type_of_def(def),
            Node::Con(constructor, _) => {
                let target = self.open_pis(context, ty, u32::MAX).1;
                let target = self.whnf(target);
                self.type_of_constructor(constructor, self.node(target).spine().unwrap_or(Spine::EMPTY))
            }
            _ => Term::UNKNOWN,
        };
        let (head, elims) = (self.intern(node.with_spine(Spine::EMPTY)), self.elims_of(term));
        let parts = elims.iter().enumerate().filter_map(|(place, elim)| {
            let term = elim.argument()?;
            let mut rest = Telescope::new(self.type_after(head, head_type, &elims[..place]).unwrap_or(Term::UNKNOWN));
            Some(Part { context, term, ty: rest.peek_through(self).map_or(Term::UNKNOWN, |_| rest.domain(self)) })
        });
        parts.collect()
    }

    /// Whether each constructor among a call's arguments builds the type that it stands at.
    pub(crate) fn has_own_constructors(&mut self, call: Part<'a>) -> bool {
        self.parts(call).into_iter().all(|part| {
            let owner = self.head_name(part.term).and_then(|head| self.sig.get(head).constructor()).map(|it| it.owner);
            let ty = self.reduce(part.ty);
            let found = self.head_name(ty.term).filter(|_| ty.blocker().is_none()).map(|former| self.sig.name(former));
            owner.zip(found).is_none_or(|(owner, found)| owner == found)
        })
    }

    /// A term with other children, given as [`Eval::parts`] gives them.
    pub(crate) fn with_parts(&mut self, whole: Part<'a>, parts: &[Part<'a>]) -> Term {
        let mut parts = parts.iter();
        self.map_children(whole.term, |eval, child, binders| {
            let Some(part) = parts.next() else { return child };
            let closed = eval.lambda_over(part.context, whole.context.len(), part.term);
            if let (Node::Lam(_, body), 1) = (eval.node(closed), binders) { body } else { closed }
        })
    }

    /// An application whose arguments are in normal form, and η-long except where they are variables of the context.
    pub(crate) fn with_long_arguments(&mut self, call: Part<'a>) -> Term {
        self.long_parts(call, call.context.len(), &mut Known::default())
    }

    /// The levels below `flexible` are the variables of the rule.
    fn long_parts(&mut self, whole: Part<'a>, flexible: u32, known: &mut Known) -> Term {
        let mut parts = self.parts(whole);
        for part in &mut parts {
            let key = (part.term, part.ty, part.context.len());
            part.term = known.get(&key).copied().unwrap_or_else(|| nested!(self, self.long(*part, flexible, known)));
            known.insert(key, part.term);
        }
        self.with_parts(whole, &parts)
    }

    fn long(&mut self, part: Part<'a>, flexible: u32, known: &mut Known) -> Term {
        self.step();
        if self.is_proposition(part.context, part.ty) {
            let proof = self.zonk(part.term);
            return self.irrelevant(proof);
        }
        let term = self.whnf(part.term);
        let term = match self.node(term) {
            Node::Irrelevant(_) | Node::Meta(..) => return self.zonk(term),
            Node::Var(level, _) if level < flexible => return self.with_short_arguments(part.context, term, flexible),
            Node::Var(..) | Node::Def(..) | Node::Con(..) => self.expand_once(Part { term, ..part }),
            _ => term,
        };
        self.long_parts(Part { term, ..part }, flexible, known)
    }

    /// Writes as a bound variable each argument that is one up to η.
    fn with_short_arguments(&mut self, context: Context<'a>, term: Term, flexible: u32) -> Term {
        let (term, bound) = (self.zonk(term), &self.variables(context.len())[flexible as usize..]);
        self.map_children(term, |eval, argument, _| {
            let (inner, met_ill_typed) = (eval.unwrapped(argument), eval.met_ill_typed);
            let mut is_it =
                |&variable: &Term| eval.top(inner) >= eval.top(variable) && eval.alike(inner, variable, None).is_ok();
            let found = bound.iter().rev().map(|variable| variable.term()).find(&mut is_it);
            eval.met_ill_typed = met_ill_typed;
            found.filter(|_| inner == argument).unwrap_or(argument)
        })
    }

    /// An application as a λ or as a record, if its type has η.
    pub(crate) fn expand_once(&mut self, Part { term, ty, .. }: Part<'a>) -> Term {
        let ty = self.whnf(ty);
        if let Node::Pi(binder, ..) = self.node(ty) {
            let variable = self.bound(0);
            let argument = self.argument_for(binder, variable);
            let body = self.apply_to(term, argument);
            return self.lam(binder.name, body);
        }
        let found = self.as_record(ty).filter(|found| found.record.eta && !found.record.recursive);
        let Some(found) = found.filter(|_| !matches!(self.node(term), Node::Con(..))) else { return term };
        let mut telescope = Telescope::new(self.type_of_constructor(found.constructor, found.parameters));
        let mut fields = Elims::new();
        for &field in &found.record.fields {
            let (binder, field) = (telescope.peek(self).unwrap_or(Binder::PLAIN), self.sig.handle(field));
            let value = self.project(term, field);
            telescope.push(self, value);
            fields.push(self.argument_for(binder, value).into());
        }
        self.con(found.constructor, &fields)
    }
}
