//! Counters and spans: what the checker did, and where.

pub(crate) mod clock;
mod counts;
mod estimate;
mod tree;

use std::collections::BTreeSet;
use std::time::Duration;

use rustc_hash::FxHashMap;

pub use self::counts::Counters;
pub(crate) use self::estimate::{Cause, Toll};
pub(crate) use self::tree::{Cell, Frame};
use self::tree::{ROOT, Tree};
use crate::diagnostic::Span;

/// How many of the places that need a record's η rule are kept for each module.
const PLACES_KEPT: usize = 3;

/// Counts that are the same on every run and for every number of threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counter {
    /// Requests for a node or spine.
    Interned,
    /// Those that made a new one.
    Nodes,
    /// Weak-head forms asked of a term that might reduce.
    Whnf,
    WhnfHits,
    /// Unfoldings and machine steps.
    Reductions,
    /// Comparisons of terms with different handles.
    Comparisons,
    /// Those answered by a remembered result.
    ComparisonHits,
    /// Expressions elaborated.
    Expressions,
    Metas,
    MetasSolved,
    Prunings,
    Postponed,
    Woken,
    InstanceCandidates,
    /// Choices at which naive η gave way to lazy η.
    PastEtaBudget,
    /// Cases split, calls composed and occurrences followed by the checks of declarations.
    CheckSteps,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Phase {
    Parse,
    Scope,
    Elaborate,
    Unify,
    Reduce,
    Instances,
    Coverage,
    Termination,
    Positivity,
    Recheck,
    /// Transport and composition, by the former of their type.
    KanFunction,
    KanPath,
    KanRecord,
    KanData,
    KanGlue,
    KanUniverse,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum EtaKind {
    Function,
    RecordComparison,
    MetaSplit,
    SpineVariable,
    SingletonTest,
    Contraction,
}

/// A record type: its file's number and its number in that file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RecordKey(pub(crate) u32, pub(crate) u32);

impl Phase {
    pub(crate) const ALL: [Phase; 16] = {
        use Phase::*;
        [
            Parse,
            Scope,
            Elaborate,
            Unify,
            Reduce,
            Instances,
            Coverage,
            Termination,
            Positivity,
            Recheck,
            KanFunction,
            KanPath,
            KanRecord,
            KanData,
            KanGlue,
            KanUniverse,
        ]
    };
}

impl EtaKind {
    pub(crate) const ALL: [EtaKind; 6] = {
        use EtaKind::*;
        [Function, RecordComparison, MetaSplit, SpineVariable, SingletonTest, Contraction]
    };
}

/// How much is recorded beyond the module's counters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Detail {
    #[default]
    Totals,
    Definitions,
    Spans,
    /// As `Definitions`, with the meter running. It disturbs the other counters, so it has a pass of its own.
    Tolls,
}

/// An open span, to be handed back to [`Stats::leave`]. Leaving a span also leaves those opened inside it.
#[must_use]
pub(crate) struct Open(u32);

impl Open {
    /// Stands for the cell to return to when nothing was entered.
    const NOTHING: u32 = u32::MAX;
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) name: String,
    pub(crate) place: Span,
    pub(crate) counts: Counters,
    /// Its declarations, and whether each is `abstract` or `opaque`.
    pub(crate) source: Vec<(Span, bool)>,
    /// The qualified names in its elaborated terms.
    pub(crate) uses: BTreeSet<String>,
}

/// What was recorded of one module.
#[derive(Clone, Debug, Default)]
pub(crate) struct Figures {
    pub(crate) counts: Counters,
    /// In the order in which they were first entered.
    pub(crate) definitions: Vec<Definition>,
    pub(crate) cells: Vec<Cell>,
    /// The records with η that the module declares.
    pub(crate) records: Vec<(RecordKey, String, Span)>,
    /// For each record, the first places that relied on its η rule.
    pub(crate) needs: FxHashMap<RecordKey, Vec<Span>>,
    /// The processor time of the metered pass, which is no part of the check.
    pub(crate) metering_time: Duration,
}

impl Figures {
    /// Adds what the metered pass over the same module has found.
    pub(crate) fn take_tolls(&mut self, metered: Figures) {
        self.counts.take_tolls(&metered.counts);
        self.metering_time = metered.metering_time;
        for (own, metered) in self.definitions.iter_mut().zip(metered.definitions) {
            own.counts.take_tolls(&metered.counts);
            own.uses = metered.uses;
        }
    }
}

/// Records the figures of one module.
#[derive(Default)]
pub(crate) struct Stats {
    counts: Counters,
    detail: Detail,
    /// Present unless only totals are asked for.
    recorder: Option<Box<Recorder>>,
}

struct Recorder {
    tree: Tree,
    /// Its counts are those at the last change of definition.
    figures: Figures,
    definition_cells: FxHashMap<u32, u32>,
}

impl Recorder {
    #[inline]
    fn switch(&mut self, target: u32, counts: &Counters) -> Open {
        let previous = self.tree.current;
        if target != previous {
            self.tree.charge(counts);
            if self.tree.cell(target).definition != self.tree.cell(previous).definition {
                self.charge_definition(counts);
            }
            self.tree.current = target;
        }
        Open(previous)
    }

    #[cold]
    fn charge_definition(&mut self, counts: &Counters) {
        if let Some(index) = self.tree.cell(self.tree.current).definition {
            self.figures.definitions[index as usize].counts += *counts - self.figures.counts;
        }
        self.figures.counts = *counts;
    }
}

impl Stats {
    pub(crate) fn new(detail: Detail) -> Stats {
        let recorder = (detail != Detail::Totals).then(|| {
            Box::new(Recorder {
                tree: Tree::new(),
                figures: Figures::default(),
                definition_cells: FxHashMap::default(),
            })
        });
        Stats { counts: Counters::default(), detail, recorder }
    }

    /// Ends the recording, which took `time` of the processor.
    pub(crate) fn finish(self, time: Duration) -> Figures {
        let Some(mut recorder) = self.recorder else { return Figures { counts: self.counts, ..Figures::default() } };
        recorder.tree.charge(&self.counts);
        recorder.charge_definition(&self.counts);
        Figures { cells: recorder.tree.finish(time.as_nanos() as u64), ..recorder.figures }
    }

    #[inline(always)]
    pub(crate) fn count(&mut self, counter: Counter) {
        self.add(counter, 1);
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, counter: Counter, amount: u64) {
        self.counts.add(counter, amount);
    }

    #[inline(always)]
    pub(crate) fn is_metering(&self) -> bool {
        self.detail == Detail::Tolls
    }

    pub(crate) fn pay(&mut self, toll: Toll, amount: u64) {
        self.counts.pay(toll, amount);
    }

    fn current_definition(&mut self) -> Option<&mut Definition> {
        let Recorder { tree, figures, .. } = self.recorder.as_deref_mut()?;
        figures.definitions.get_mut(tree.cell(tree.current).definition? as usize)
    }

    /// Notes that the current definition's terms mention this name.
    pub(crate) fn note_use(&mut self, name: String) {
        if let Some(definition) = self.current_definition() {
            definition.uses.insert(name);
        }
    }

    /// Notes a declaration of the current definition.
    #[inline]
    pub(crate) fn note_source(&mut self, place: Span, is_sealed: bool) {
        if let Some(definition) = self.current_definition() {
            definition.source.push((place, is_sealed));
        }
    }

    #[inline(always)]
    pub(crate) fn enter(&mut self, phase: Phase) -> Open {
        self.enter_cell(move |tree| tree.phase_cell(phase))
    }

    /// Counts one η step and opens its span, which covers the step itself: building the expansion.
    #[inline(always)]
    pub(crate) fn enter_eta(&mut self, kind: EtaKind, record: Option<RecordKey>) -> Open {
        self.counts.count_eta(kind);
        self.enter_cell(move |tree| {
            let cell = tree.eta_cell(Frame::Step(kind, record));
            tree.cells[cell as usize].steps += 1;
            cell
        })
    }

    /// Opens the span of the work that an η step causes, such as comparing the fields.
    #[inline(always)]
    pub(crate) fn enter_caused(&mut self, kind: EtaKind, record: Option<RecordKey>) -> Open {
        self.enter_cell(move |tree| tree.eta_cell(Frame::Caused(kind, record)))
    }

    #[inline(always)]
    fn enter_cell(&mut self, find: impl FnOnce(&mut Tree) -> u32) -> Open {
        if self.detail == Detail::Spans { self.switch(find) } else { Open(Open::NOTHING) }
    }

    #[cold]
    #[inline(never)]
    fn switch(&mut self, find: impl FnOnce(&mut Tree) -> u32) -> Open {
        let Some(recorder) = &mut self.recorder else { return Open(Open::NOTHING) };
        let target = find(&mut recorder.tree);
        recorder.switch(target, &self.counts)
    }

    /// Notes that the code at `place` relied on the record's η rule.
    #[inline]
    pub(crate) fn eta_needed(&mut self, record: RecordKey, place: Span) {
        if let (Detail::Spans, Some(recorder)) = (self.detail, &mut self.recorder) {
            let places = recorder.figures.needs.entry(record).or_default();
            if places.len() < PLACES_KEPT && !places.contains(&place) {
                places.push(place);
            }
        }
    }

    /// Notes that this module declares a record with η.
    pub(crate) fn declare_record(&mut self, record: RecordKey, name: impl FnOnce() -> String, place: Span) {
        if let Some(recorder) = &mut self.recorder {
            recorder.figures.records.push((record, name(), place));
        }
    }

    /// Charges what follows to the top-level definition with this number in the file. It may be entered again.
    pub(crate) fn enter_definition(&mut self, index: u32, name: impl FnOnce() -> String, place: Span) -> Open {
        let Some(recorder) = &mut self.recorder else { return Open(Open::NOTHING) };
        let Recorder { tree, figures, definition_cells } = &mut **recorder;
        let cell = *definition_cells.entry(index).or_insert_with(|| {
            let (counts, source, uses) = Default::default();
            figures.definitions.push(Definition { name: name(), place, counts, source, uses });
            let definition = tree.child(ROOT, Frame::Definition(figures.definitions.len() as u32 - 1));
            tree.child(definition, Frame::Phase(Phase::Elaborate))
        });
        recorder.switch(cell, &self.counts)
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self, span: Open) {
        if span.0 != Open::NOTHING {
            _ = self.switch(move |_| span.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_definition_entered_twice_adds_up() {
        let mut stats = Stats::new(Detail::Definitions);
        for (index, metas) in [(7, 1), (3, 10), (7, 100)] {
            let open = stats.enter_definition(index, || index.to_string(), Span::default());
            stats.add(Counter::Metas, metas);
            stats.leave(open);
            stats.count(Counter::Metas);
        }
        let figures = stats.finish(Duration::ZERO);
        let metas: Vec<_> = figures.definitions.iter().map(|found| found.counts.of(Counter::Metas)).collect();
        assert_eq!((metas, figures.counts.of(Counter::Metas)), (vec![101, 10], 114));
    }

    #[test]
    fn recursion_keeps_the_tree_small_and_loses_no_work() {
        let mut stats = Stats::new(Detail::Spans);
        let outermost = stats.enter(Phase::Unify);
        for depth in 0..1000 {
            let _ = stats.enter_caused(EtaKind::RecordComparison, Some(RecordKey(0, depth % 2)));
            let _ = stats.enter(Phase::Reduce);
            stats.count(Counter::Reductions);
        }
        stats.leave(outermost);
        let cells = stats.finish(Duration::ZERO).cells;
        assert!(cells.len() < 20);
        assert_eq!(cells.iter().map(|cell| cell.work).sum::<u64>(), 1000);
    }
}
