//! The table of metas: their contexts and types, their birth, their solution and their freezing.

use rustc_hash::FxHashSet;

use super::Solver;
use crate::diagnostic::Span;
use crate::stats::Counter;
use crate::term::modality::Relevance;
use crate::term::{Context, Def, Meta, Node, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MetaKind {
    /// Unification may solve it.
    Hole,
    /// Unification may solve it, and so may instance search.
    Instance,
    /// It stands for a term that waits for a constraint. If unification solves it first, the two must agree.
    Guarded,
    /// It stands for work that has not been looked at. Only that work solves it.
    Reserved,
    /// It stands for a `variable` that is being generalised.
    Rigid,
}

impl MetaKind {
    /// Whether the source has a term for it, so that it is never the reason why something cannot be inferred.
    pub(crate) fn is_stand_in(self) -> bool {
        matches!(self, MetaKind::Guarded | MetaKind::Reserved)
    }
}

/// How relevant a position is, and so which variables it may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Usage {
    pub(crate) position: Relevance,
    /// Every variable below this level was bound outside an irrelevant position that we are in.
    irrelevant_below: u16,
    /// The same for a position that is at least shape-irrelevant.
    shape_below: u16,
    /// How many irrelevant positions we are in, wrapping around.
    depth: u8,
}

impl Usage {
    /// The usage inside an argument of this relevance, in a context of this length.
    #[inline]
    pub(crate) fn under(self, relevance: Relevance, len: u32) -> Usage {
        let (position, len) = (self.position.max(relevance), len as u16);
        match relevance {
            Relevance::Relevant => self,
            Relevance::ShapeIrrelevant => Usage { position, shape_below: len.max(self.shape_below), ..self },
            Relevance::Irrelevant => Usage {
                position,
                irrelevant_below: len.max(self.irrelevant_below),
                shape_below: len.max(self.shape_below),
                depth: self.depth.wrapping_add(1),
            },
        }
    }

    pub(crate) fn allows(self, level: u32, relevance: Relevance) -> bool {
        match relevance {
            Relevance::Relevant => true,
            Relevance::ShapeIrrelevant => level < self.shape_below.into(),
            Relevance::Irrelevant => level < self.irrelevant_below.into(),
        }
    }

    /// Whether a name can be used that a `let` has bound at the position `home`.
    pub(crate) fn allows_let(self, home: Usage, relevance: Relevance) -> bool {
        self.position >= relevance && (relevance != Relevance::Irrelevant || self.depth != home.depth)
    }

    /// The relevance that a variable has from here.
    pub(crate) fn relevance_of(self, level: u32, relevance: Relevance) -> Relevance {
        if self.allows(level, relevance) { Relevance::Relevant } else { relevance }
    }

    /// The same position, in a context whose variables from level `len` on have the relevance that they have from here.
    pub(crate) fn within(self, len: u32) -> Usage {
        let len = len as u16;
        Usage { irrelevant_below: self.irrelevant_below.min(len), shape_below: self.shape_below.min(len), ..self }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct MetaInfo<'a> {
    pub(crate) context: Context<'a>,
    /// Open over the context.
    pub(crate) ty: Term,
    pub(crate) span: Span,
    pub(crate) kind: MetaKind,
    pub(crate) usage: Usage,
    is_frozen: bool,
    /// It was made for a signature.
    is_in_signature: bool,
    /// The meta that this one was split or pruned from, at the start of the chain.
    pub(crate) origin: Meta,
    /// The first link of the list of constraints that sleep on it.
    pub(super) sleepers: u32,
}

impl MetaInfo<'_> {
    /// Whether unification may solve the meta.
    #[inline]
    pub(crate) fn is_assignable(&self) -> bool {
        !self.is_frozen && matches!(self.kind, MetaKind::Hole | MetaKind::Instance | MetaKind::Guarded)
    }
}

#[derive(Default)]
pub(super) struct Metas<'a> {
    pub(super) infos: Vec<MetaInfo<'a>>,
    pub(super) unsolved: u32,
    /// Metas that descend from one below this number may occur in the signature.
    pub(super) exposed: u32,
    pub(super) open_definitions: FxHashSet<Def>,
    /// The definitions of the outermost mutual block, a record's module included: not yet known to terminate.
    pub(super) untrusted: FxHashSet<Def>,
    /// Whether the mutual block has had a meta that must be a sort, of which nothing more was known.
    pub(super) has_open_sort: bool,
    pub(super) speculations: u32,
    /// What has been solved while speculating.
    pub(super) trail: Vec<Meta>,
}

impl Metas<'_> {
    pub(super) fn count(&self) -> usize {
        self.infos.len()
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.infos.truncate(count);
        self.exposed = 0;
        self.open_definitions.clear();
    }
}

impl<'a> Solver<'a> {
    #[inline(always)]
    pub(super) fn meta_info(&self, meta: Meta) -> MetaInfo<'a> {
        self.metas.infos[meta.index()]
    }

    pub(super) fn meta_count(&self) -> u32 {
        self.metas.count() as u32
    }

    /// A new meta, and the term that applies it to its context.
    #[inline]
    pub(super) fn new_meta(&mut self, context: Context<'a>, ty: Term, kind: MetaKind, usage: Usage) -> (Meta, Term) {
        self.eval.stats.count(Counter::Metas);
        let meta = self.eval.add_meta(context.len(), ty);
        let span = self.eval.span;
        self.metas.unsolved += 1;
        self.metas.infos.push(MetaInfo {
            context,
            ty,
            span,
            kind,
            usage,
            is_frozen: false,
            is_in_signature: false,
            origin: meta,
            sleepers: 0,
        });
        let spine = self.eval.identity(context.len());
        (meta, self.eval.intern(Node::Meta(meta, spine)))
    }

    /// A term of the given type, for unification to find.
    #[inline]
    pub(super) fn hole(&mut self, context: Context<'a>, ty: Term, usage: Usage) -> Term {
        if self.eval.options.type_in_type
            && matches!(self.eval.node(ty), Node::Def(_, crate::term::Spine::EMPTY) | Node::Meta(..))
            && self.eval.is_level_type(ty)
        {
            return Term::LEVEL_ZERO;
        }
        let (meta, term) = self.new_meta(context, ty, MetaKind::Hole, usage);
        if self.eval.options.sized_types {
            self.bound_meta(meta, term);
        }
        // A lossy step goes by the form of a solution, so that must stay as it was written.
        if self.is_naive() && !self.eval.options.lossy_unification {
            self.expand_at_birth(meta);
        }
        term
    }

    /// A meta that takes over a part of `parent`'s job.
    pub(super) fn child_meta(&mut self, parent: Meta, context: Context<'a>, ty: Term) -> (Meta, Term) {
        let info = self.meta_info(parent);
        let (meta, term) = self.new_meta(context, ty, info.kind, info.usage);
        let child = &mut self.metas.infos[meta.index()];
        (child.origin, child.span) = (info.origin, info.span);
        (meta, term)
    }

    #[inline]
    pub(super) fn is_assignable(&self, meta: Meta) -> bool {
        self.metas.infos[meta.index()].is_assignable()
    }

    /// Gives a meta its value, open over its context, and wakes what sleeps on it.
    #[inline]
    pub(super) fn solve(&mut self, meta: Meta, value: Term) {
        self.eval.stats.count(Counter::MetasSolved);
        self.metas.unsolved -= u32::from(!self.eval.is_solved(meta));
        self.eval.set_solution(meta, value);
        if self.is_speculating() {
            self.metas.trail.push(meta);
        } else {
            let sleepers = std::mem::take(&mut self.metas.infos[meta.index()].sleepers);
            self.constraints.wake(sleepers);
        }
    }

    /// The unsolved metas that descend from those numbered `start` or more.
    pub(super) fn unsolved_from(&self, start: u32) -> Vec<Meta> {
        let end = if self.metas.unsolved == 0 { start } else { self.meta_count() };
        (start..end)
            .map(Meta)
            .filter(|&meta| !self.eval.is_solved(meta) && self.meta_info(meta).origin.0 >= start)
            .collect()
    }

    /// Makes the newer metas in an old one's solution its descendants, so that they stay open as long as it would have.
    pub(super) fn adopt_metas(&mut self, old: Meta) {
        let origin = self.meta_info(old).origin;
        for meta in self.eval.solution(old).map_or_else(Vec::new, |solution| self.eval.metas_of(solution)) {
            let info = &mut self.metas.infos[meta.index()];
            info.origin = info.origin.min(origin);
        }
    }

    /// From now on, unification does not solve the meta.
    pub(super) fn freeze_meta(&mut self, meta: Meta) {
        self.metas.infos[meta.index()].is_frozen = true;
    }

    /// Notes that the metas from `start` on belong to a signature.
    pub(super) fn mark_signature(&mut self, start: u32) {
        self.metas.infos[start as usize..].iter_mut().for_each(|info| info.is_in_signature = true);
    }

    /// Whether a meta was made for a signature, and nothing in a body has been solved with it since.
    pub(super) fn is_in_signature(&mut self, meta: Meta) -> bool {
        let was_made_there = |solver: &Self, meta| solver.meta_info(solver.meta_info(meta).origin).is_in_signature;
        was_made_there(self, meta)
            && !(self.meta_info(meta).origin.0..self.meta_count()).map(Meta).any(|later| {
                !was_made_there(self, later)
                    && self.eval.solution(later).is_some_and(|it| self.occurs_as_written(meta, it))
            })
    }

    /// Notes that the definitions so far hold no meta that may yet be solved.
    pub(super) fn close_definitions(&mut self) {
        self.metas.has_open_sort &= self.metas.unsolved > 0;
        self.metas.open_definitions.clear();
    }

    /// Notes that the outermost mutual block has ended.
    pub(super) fn trust_functions(&mut self) {
        self.metas.untrusted.clear();
    }

    pub(super) fn has_unsolved(&self) -> bool {
        self.metas.unsolved > 0 || !self.stuck_from(0).is_empty()
    }
}
