//! The graph of occurrences within a mutual block, and what its paths add up to.

use std::ops::Range;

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
    /// Room for the results of a search. Between searches, all are `Unused`.
    found: Vec<Occurrence>,
}

impl Graph {
    pub(super) fn new(vertices: usize) -> Graph {
        Graph { contents: vec![Vec::new(); vertices], found: vec![Unused; vertices] }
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

    /// How each of `parts` occurs in `whole`, through any number of steps but at least one. The search takes the
    /// nearest vertices first, and ends once all are `Mixed`, which no further path can change.
    pub(super) fn occurrences_in(&mut self, whole: Vertex, parts: Range<Vertex>, stats: &mut Stats) -> Vec<Occurrence> {
        let (mut reached, mut next, mut open) = (vec![(whole, StrictlyPositive)], 0, parts.len());
        while let Some(&(vertex, outer)) = reached.get(next).filter(|_| open > 0) {
            next += 1;
            stats.add(Counter::CheckSteps, self.contents[vertex].len() as u64);
            for &(part, inner) in &self.contents[vertex] {
                let joined = either(self.found[part], within(outer, inner));
                if std::mem::replace(&mut self.found[part], joined) != joined {
                    open -= usize::from(joined == Mixed && parts.contains(&part));
                    reached.push((part, joined));
                }
            }
        }
        let found = self.found[parts].to_vec();
        reached.into_iter().for_each(|(vertex, _)| self.found[vertex] = Unused);
        found
    }
}
