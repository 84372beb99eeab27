//! What is remembered about a handle, and for how long.
//!
//! A weak-head form holds until the meta that blocks it is solved, until more clauses arrive if it waits for
//! some, and until the set of transparent definitions changes. Whatever was learnt while speculating is
//! forgotten if the speculation is undone. A new rewrite rule voids every form.

use rustc_hash::FxHashMap;

use super::Eval;
use crate::options::Options;
use crate::term::{Def, Meta, Spine, Term};

/// Why a term reduces no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stuck {
    /// It is a value, or waits for a variable or a postulate.
    Rigid,
    /// Its head is this meta, or it waits for it.
    Meta(Meta),
    /// It waits for clauses that may still come.
    Pending,
    /// It is a function that may reduce when given more arguments or a projection.
    Partial,
}

impl Stuck {
    /// This reason, unless the other is one that may go away and this is not.
    pub(crate) fn or_waiting(self, other: Stuck) -> Stuck {
        match (self, other) {
            (Stuck::Rigid | Stuck::Pending, Stuck::Meta(_)) | (Stuck::Rigid, Stuck::Pending) => other,
            _ => self,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Whnf {
    pub(crate) term: Term,
    pub(crate) stuck: Stuck,
}

impl Whnf {
    pub(crate) fn rigid(term: Term) -> Whnf {
        Whnf { term, stuck: Stuck::Rigid }
    }

    pub(crate) fn blocker(self) -> Option<Meta> {
        if let Stuck::Meta(meta) = self.stuck { Some(meta) } else { None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Reduced {
    whnf: Whnf,
    /// What one unfolding gives, if that has been asked for.
    step: Term,
    /// The time of writing.
    time: u32,
}

impl Reduced {
    const EMPTY: Reduced = Reduced { whnf: Whnf { term: Term::NONE, stuck: Stuck::Rigid }, step: Term::NONE, time: 0 };
}

#[derive(Clone, Copy)]
pub(super) struct Zonked {
    pub(super) term: Term,
    /// The number of solutions given until then.
    pub(super) solved: u32,
}

#[derive(Default)]
pub(super) struct Cache {
    /// Whether a macro will see the results. As in Agda, a record pattern then waits for its argument.
    pub(super) is_for_macro: bool,
    pub(super) reduced: Vec<Reduced>,
    zonked: Vec<Zonked>,
    /// The types of definitions at given leading arguments.
    pub(super) instances: FxHashMap<(Def, Spine), Term>,
    /// Those among them that the elaborator has supplied.
    pub(super) supplied: Vec<(Def, Spine)>,
    /// Whether a function may have reduced by its first clauses, which its case tree need not agree with.
    pub(super) has_run_unfinished: bool,
    /// By definition, and by the address of its version.
    pub(super) variances: FxHashMap<(Def, usize), super::variance::Variances>,
    /// The last two terms that were costly for the machine to find equal. The kernel comes to them again.
    pub(super) confirmed: Option<[Term; 2]>,
    /// It is asked for with every level that is checked or compared.
    pub(super) level_type: Option<Term>,
    time: u32,
    /// Forms written before this time are void.
    valid_from: u32,
    pub(super) solved: u32,
    /// With rewrite rules a term may wait for several metas, so any solution makes a blocked form stale.
    watches_all_metas: bool,
    speculations: u32,
    written: Vec<Term>,
}

impl Cache {
    pub(super) fn forget_reductions(&mut self) {
        self.time += 1;
        self.valid_from = self.time;
        (self.confirmed, self.level_type) = (None, None);
    }

    pub(super) fn new(options: &Options) -> Cache {
        Cache { watches_all_metas: options.rewriting, ..Cache::default() }
    }

    #[inline(always)]
    pub(super) fn note_solution(&mut self) {
        self.solved += 1;
        self.time += u32::from(self.watches_all_metas);
    }

    pub(super) fn forget_provisional(&mut self) {
        for key in self.supplied.drain(..) {
            self.instances.remove(&key);
        }
        if std::mem::take(&mut self.has_run_unfinished) {
            self.forget_reductions();
        }
    }

    pub(super) fn clear(&mut self) {
        self.reduced.clear();
        self.zonked.clear();
        self.instances.clear();
        self.forget_reductions();
    }

    /// What the term is known to reduce to, and whether that is still as far as it goes, metas apart.
    #[inline(always)]
    pub(super) fn reduced(&self, term: Term) -> Option<(Whnf, bool)> {
        let entry = self.reduced.get(term.index())?;
        let is_current = match entry.whnf.stuck {
            Stuck::Rigid | Stuck::Partial => true,
            Stuck::Meta(_) if !self.watches_all_metas => true,
            Stuck::Meta(_) | Stuck::Pending => entry.time == self.time,
        };
        (entry.whnf.term != Term::NONE && entry.time >= self.valid_from).then_some((entry.whnf, is_current))
    }

    #[inline(always)]
    pub(super) fn step(&self, term: Term) -> Option<Term> {
        self.reduced
            .get(term.index())
            .filter(|entry| entry.step != Term::NONE && entry.time >= self.valid_from)
            .map(|entry| entry.step)
    }

    #[inline]
    fn entry(&mut self, term: Term) -> &mut Reduced {
        if self.reduced.len() <= term.index() {
            self.reduced.resize(term.index() + 256, Reduced::EMPTY);
        }
        self.log(term);
        let entry = &mut self.reduced[term.index()];
        if entry.time < self.valid_from {
            *entry = Reduced { time: self.time, ..Reduced::EMPTY };
        }
        entry
    }

    #[inline]
    pub(super) fn set_reduced(&mut self, term: Term, whnf: Whnf) {
        let time = self.time;
        let entry = self.entry(term);
        (entry.whnf, entry.time) = (whnf, time);
    }

    #[inline]
    pub(super) fn set_step(&mut self, term: Term, step: Term) {
        self.entry(term).step = step;
    }

    #[inline(always)]
    pub(super) fn zonked(&self, term: Term) -> Option<Zonked> {
        self.zonked.get(term.index()).copied().filter(|entry| entry.term != Term::NONE)
    }

    #[inline]
    pub(super) fn set_zonked(&mut self, term: Term, result: Term) {
        if self.zonked.len() <= term.index() {
            self.zonked.resize(term.index() + 256, Zonked { term: Term::NONE, solved: 0 });
        }
        self.zonked[term.index()] = Zonked { term: result, solved: self.solved };
        self.log(term);
    }

    #[inline(always)]
    fn log(&mut self, term: Term) {
        if self.speculations > 0 {
            self.written.push(term);
        }
    }
}

impl Eval<'_> {
    /// What a term has been found to reduce to, if it has been reduced.
    pub(crate) fn known_form(&self, term: Term) -> Option<Term> {
        self.cache.reduced(term).map(|(known, _)| known.term)
    }

    /// To be called when a function gets clauses, or is complete.
    pub(crate) fn definitions_changed(&mut self) {
        self.cache.time += 1;
    }

    /// To be called when something that reduced no longer does, or the other way round.
    pub(crate) fn forget_reductions(&mut self) {
        self.cache.forget_reductions();
    }

    /// Changes whenever equalities found earlier may have stopped holding.
    pub(crate) fn generation(&self) -> u32 {
        self.cache.valid_from
    }

    /// Starts a stretch whose solutions will be taken back by [`Eval::end_speculation`].
    pub(crate) fn begin_speculation(&mut self) -> usize {
        self.cache.speculations += 1;
        self.cache.written.len()
    }

    /// Leaves what the innermost stretch has learnt to the stretch around it.
    pub(crate) fn merge_speculation(&mut self) {
        self.cache.speculations -= 1;
        if self.cache.speculations == 0 {
            self.cache.written.clear();
        }
    }

    pub(crate) fn end_speculation(&mut self, start: usize) {
        self.cache.speculations -= 1;
        self.forget_since(start);
    }

    /// To be called when a definition has been taken back.
    pub(crate) fn forget_definitions(&mut self) {
        self.cache.instances.clear();
        self.forget_reductions();
    }

    /// A point in the present speculation.
    pub(crate) fn speculation_mark(&self) -> usize {
        self.cache.written.len()
    }

    pub(crate) fn forget_since(&mut self, start: usize) {
        let cache = &mut self.cache;
        cache.solved += 1;
        cache.confirmed = None;
        for term in cache.written.drain(start..) {
            if let Some(entry) = cache.reduced.get_mut(term.index()) {
                *entry = Reduced::EMPTY;
            }
            if let Some(entry) = cache.zonked.get_mut(term.index()) {
                entry.term = Term::NONE;
            }
        }
    }
}
