//! The graph of occurrences within a mutual block, and what its paths add up to.

use crate::stats::{Counter, Stats};
use crate::term::attribute::Occurrence::{self, Guarded, Mixed, Negative, Positive, StrictlyPositive, Unused};

/// An occurrence that is one or the other.
pub(super) fn either(this: Occurrence, that: Occurrence) -> Occurrence {
    match (this, that) {
        (Unused, other) | (other, Unused) => other,
        (Negative, Negative) => Negative,
        (Mixed | Negative, _) | (_, Mixed | Negative) => Mixed,
        (Positive, _) | (_, Positive) => Positive,
        (StrictlyPositive, _) | (_, StrictlyPositive) => StrictlyPositive,
        (Guarded, Guarded) => Guarded,
    }
}

/// An occurrence inside another.
pub(super) fn within(outer: Occurrence, inner: Occurrence) -> Occurrence {
    match (outer, inner) {
        (Unused, _) | (_, Unused) => Unused,
        (Mixed, _) | (_, Mixed) => Mixed,
        (Negative, Negative) => Positive,
        (Negative, _) | (_, Negative) => Negative,
        (Positive, _) | (_, Positive) => Positive,
        (Guarded, _) | (_, Guarded) => Guarded,
        (StrictlyPositive, StrictlyPositive) => StrictlyPositive,
    }
}

/// A definition of the block, or one of its arguments.
pub(super) type Vertex = usize;

pub(super) struct Graph {
    /// For each vertex, what occurs in it.
    contents: Vec<Vec<(Vertex, Occurrence)>>,
}

impl Graph {
    pub(super) fn new(vertices: usize) -> Graph {
        Graph { contents: vec![Vec::new(); vertices] }
    }

    /// Returns how `part` is now known to occur in `whole`.
    pub(super) fn add(&mut self, part: Vertex, occurrence: Occurrence, whole: Vertex) -> Occurrence {
        let contents = &mut self.contents[whole];
        match contents.binary_search_by_key(&part, |entry| entry.0) {
            Ok(place) => {
                contents[place].1 = either(contents[place].1, occurrence);
                contents[place].1
            }
            Err(place) => {
                contents.insert(place, (part, occurrence));
                occurrence
            }
        }
    }

    /// How each vertex occurs in `whole`, through any number of steps but at least one.
    pub(super) fn occurrences_in(&self, whole: Vertex, stats: &mut Stats) -> Vec<Occurrence> {
        let mut found = vec![Unused; self.contents.len()];
        let mut work = vec![(whole, StrictlyPositive)];
        while let Some((vertex, outer)) = work.pop() {
            stats.add(Counter::CheckSteps, self.contents[vertex].len() as u64);
            for &(part, inner) in &self.contents[vertex] {
                let joined = either(found[part], within(outer, inner));
                if std::mem::replace(&mut found[part], joined) != joined && !self.contents[part].is_empty() {
                    work.push((part, joined));
                }
            }
        }
        found
    }
}
