//! The solutions of metas, and filling them in.

use super::Eval;
use crate::term::{Context, Meta, Node, Spine, Term, nested};

pub(super) struct Solution {
    /// Open over the levels of the meta's context, or [`Term::NONE`].
    value: Term,
    /// The length of that context.
    arity: u32,
    /// The type of the meta, open over that context.
    ty: Term,
}

impl<'a> Eval<'a> {
    pub(crate) fn add_meta(&mut self, arity: u32, ty: Term) -> Meta {
        self.solutions.push(Solution { value: Term::NONE, arity, ty });
        Meta(self.solutions.len() as u32 - 1)
    }

    #[inline(always)]
    pub(crate) fn is_solved(&self, meta: Meta) -> bool {
        self.solutions[meta.index()].value != Term::NONE
    }

    /// The length of the meta's context.
    pub(crate) fn meta_arity(&self, meta: Meta) -> u32 {
        self.solutions[meta.index()].arity
    }

    pub(super) fn meta_type(&self, meta: Meta) -> Term {
        self.solutions[meta.index()].ty
    }

    pub(crate) fn solution(&self, meta: Meta) -> Option<Term> {
        Some(self.solutions[meta.index()].value).filter(|&value| value != Term::NONE)
    }

    /// Records a solution, or with [`Term::NONE`] takes a speculative one back.
    pub(crate) fn set_solution(&mut self, meta: Meta, value: Term) {
        self.solutions[meta.index()].value = value;
        self.cache.note_solution();
    }

    /// Grows with every solution.
    pub(crate) fn solutions_given(&self) -> u32 {
        self.cache.solved
    }

    /// A solved meta's value at a spine.
    #[inline]
    pub(super) fn expand_meta(&mut self, meta: Meta, spine: Spine) -> Term {
        let Solution { value, arity, .. } = self.solutions[meta.index()];
        let (own, extra) = self.elims(spine).split_at(arity as usize);
        if self.identity_prefix(spine) >= own.len() {
            return self.apply(value, extra);
        }
        self.substitute_and_apply(value, own, extra)
    }

    /// Fills in solved metas at the head, and unfolds nothing else.
    #[inline]
    pub(crate) fn resolve(&mut self, mut term: Term) -> Term {
        while let Node::Meta(meta, spine) = self.node(term)
            && self.is_solved(meta)
        {
            term = self.expand_meta(meta, spine);
        }
        term
    }

    /// Fills in every solved meta.
    #[inline(always)]
    pub(crate) fn zonk(&mut self, term: Term) -> Term {
        if !self.has_meta(term) {
            return term;
        }
        match self.cache.zonked(term) {
            Some(known) if known.solved == self.cache.solved || !self.has_meta(known.term) => known.term,
            known => nested!(self, self.zonk_anew(term, known.map_or(term, |known| known.term))),
        }
    }

    fn zonk_anew(&mut self, term: Term, latest: Term) -> Term {
        let result = match self.node(latest) {
            _ if latest != term => self.zonk(latest),
            Node::Meta(meta, spine) if self.is_solved(meta) => {
                // The solution is filled in first and at its own handle, so that all uses of the meta share the work.
                let Solution { value, arity, .. } = self.solutions[meta.index()];
                let value = self.zonk(value);
                if self.identity_prefix(spine) == self.elims(spine).len() && self.elims(spine).len() == arity as usize {
                    value
                } else {
                    let (own, extra) = self.elims(spine).split_at(arity as usize);
                    let value = self.substitute_and_apply(value, own, extra);
                    self.zonk(value)
                }
            }
            Node::Meta(_, spine) if self.identity_prefix(spine) == self.elims(spine).len() => term,
            _ => self.map_children(term, |eval, child, _| eval.zonk(child)),
        };
        self.cache.set_zonked(term, result);
        result
    }

    /// The unsolved metas of a term, each once.
    pub(crate) fn metas_of(&mut self, term: Term) -> Vec<Meta> {
        let mut stack = vec![self.zonk(term)];
        let memo = self.new_memo();
        let mut metas = Vec::new();
        while let Some(term) = stack.pop() {
            if self.has_meta(term) && self.first_visit(memo, term) {
                if let Node::Meta(meta, _) = self.node(term) {
                    metas.push(meta);
                }
                stack.extend(self.children(term));
            }
        }
        metas.sort_unstable();
        metas.dedup();
        metas
    }

    /// The term as text, for a message.
    pub(crate) fn show(&mut self, context: Context<'a>, term: Term) -> String {
        let term = self.zonk(term);
        self.print(context, term)
    }

    /// A meta applied to its own context.
    pub(crate) fn own_term(&mut self, meta: Meta) -> Term {
        let len = self.meta_arity(meta);
        let spine = self.identity(len);
        self.intern(Node::Meta(meta, spine))
    }

    /// The metas whose solution may let a term reduce further or look different.
    pub(crate) fn blockers_of(&mut self, term: Term) -> Vec<Meta> {
        let (mut metas, reduced) = (self.metas_of(term), self.reduce(term));
        metas.extend(reduced.blocker().filter(|blocker| !metas.contains(blocker)));
        metas
    }
}
