//! Counters and spans: what the checker did, and where.

use crate::diagnostic::Span;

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

/// An open span, to be handed back to [`Stats::leave`]. Leaving a span also leaves those opened inside it.
#[must_use]
pub(crate) struct Open;

/// The figures of one module.
#[derive(Default)]
pub(crate) struct Stats {
    counts: [u64; 15],
}

impl Stats {
    #[inline(always)]
    pub(crate) fn count(&mut self, counter: Counter) {
        self.counts[counter as usize] += 1;
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, counter: Counter, amount: u64) {
        self.counts[counter as usize] += amount;
    }

    #[inline(always)]
    pub(crate) fn enter(&mut self, _phase: Phase) -> Open {
        Open
    }

    /// Counts one η step and opens its span, which covers the step itself: building the expansion.
    #[inline(always)]
    pub(crate) fn enter_eta(&mut self, _kind: EtaKind, _record: Option<RecordKey>) -> Open {
        Open
    }

    /// Opens the span of the work that an η step causes, such as comparing the fields.
    #[inline(always)]
    pub(crate) fn enter_caused(&mut self, _kind: EtaKind, _record: Option<RecordKey>) -> Open {
        Open
    }

    /// Notes that the code at `place` relied on the record's η rule.
    #[inline(always)]
    pub(crate) fn eta_needed(&mut self, _record: RecordKey, _place: Span) {}

    /// Notes that this module declares a record with η.
    pub(crate) fn declare_record(&mut self, _record: RecordKey, _name: impl FnOnce() -> String, _place: Span) {}

    /// Charges what follows to the top-level definition with this number in the file. It may be entered again.
    pub(crate) fn enter_definition(&mut self, _index: u32, _name: impl FnOnce() -> String, _place: Span) -> Open {
        Open
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self, _span: Open) {}
}
