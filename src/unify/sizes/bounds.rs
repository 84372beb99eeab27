//! The choice of sizes for metas that only inequations constrain.
//!
//! Bounds flow along the inequations between metas. A meta takes the least size above its lower bounds, or without
//! any, the greatest below its upper bounds. These are guesses, as in Agda: each inequation is checked again when
//! its metas are solved.

use std::collections::BTreeMap;

use crate::eval::{Atom, Size};
use crate::term::{Context, Meta, Node, Term};
use crate::unify::compare::Type;
use crate::unify::{Goal, MetaKind, Solver};

/// What becomes of the size metas that have no bound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unbounded {
    Stay,
    Infinite,
}

/// What is known of one meta.
struct Bounds<'a> {
    /// The meta with its arguments, as it stands in the longest context that mentions it.
    term: Term,
    context: Context<'a>,
    lower: Vec<Atom>,
    upper: Vec<Atom>,
    /// It is above its own successor.
    is_infinite: bool,
}

/// `small + gap ≤ large`.
struct Link {
    small: Meta,
    gap: i64,
    large: Meta,
}

/// Adds a bound, or tightens the one for its atom by `choose`. Says whether anything changed.
fn tighten(bounds: &mut Vec<Atom>, (atom, offset): Atom, choose: fn(i64, i64) -> i64) -> bool {
    let Some(known) = bounds.iter_mut().find(|known| known.0 == atom) else {
        bounds.push((atom, offset));
        return true;
    };
    let chosen = choose(known.1, offset);
    std::mem::replace(&mut known.1, chosen) != chosen
}

impl<'a> Solver<'a> {
    /// Solves some metas by the inequations from number `start` on. Says whether it did.
    pub(in crate::unify) fn solve_bounded_sizes(&mut self, start: usize) -> bool {
        let (mut metas, links) = self.collect_bounds(start);
        self.spread_bounds(&mut metas, &links);
        let is_from_below = |bounds: &Bounds<'_>| bounds.is_infinite || !bounds.lower.is_empty();
        let (from_below, from_above): (Vec<_>, Vec<_>) = metas.into_values().partition(is_from_below);
        let mut has_solved = false;
        for bounds in &from_below {
            let value = self.least_above(bounds).unwrap_or_else(|| self.eval.infinite_size());
            has_solved |= self.choose_size(bounds.context, bounds.term, value);
        }
        // A meta below one of those gets a tighter bound from its value.
        for bounds in if has_solved { &[][..] } else { &from_above } {
            if let Some(value) = self.greatest_below(bounds) {
                has_solved |= self.choose_size(bounds.context, bounds.term, value);
            }
        }
        has_solved
    }

    /// Solves by `∞` the size metas from number `start` on, except those at `kept`. Says whether there was one.
    pub(in crate::unify) fn default_sizes(&mut self, start: u32, kept: &[crate::diagnostic::Span]) -> bool {
        let mut has_solved = false;
        for meta in self.unsolved_from(start) {
            let info = self.meta_info(meta);
            let (context, target) = self.eval.open_pis(info.context, info.ty, u32::MAX);
            let is_free = self.is_assignable(meta) && info.kind == MetaKind::Hole && !kept.contains(&info.span);
            if is_free && self.eval.as_sizes(target).is_some() && self.eval.infinite_size() != Term::UNKNOWN {
                let infinite = self.eval.infinite_size();
                let value = self.eval.lambda_over(context, info.context.len(), infinite);
                self.solve(meta, value);
                has_solved = true;
            }
        }
        has_solved
    }

    /// Solves by `∞` the metas of the inequations from number `start` on. Says whether there was one.
    pub(in crate::unify) fn default_constrained_sizes(&mut self, start: usize) -> bool {
        let (mut has_solved, infinite) = (false, self.eval.infinite_size());
        for bounds in self.collect_bounds(start).0.into_values().filter(|_| infinite != Term::UNKNOWN) {
            has_solved |= self.choose_size(bounds.context, bounds.term, infinite);
        }
        has_solved
    }

    fn choose_size(&mut self, context: Context<'a>, term: Term, value: Term) -> bool {
        let ty = Type::Known(self.size_type());
        self.eval.resolve(term) == term
            && self.attempt(|solver| {
                let count = solver.constraint_count();
                solver.compare(context, &ty, term, value).is_ok() && solver.constraint_count() == count
            })
    }

    fn collect_bounds(&mut self, start: usize) -> (BTreeMap<Meta, Bounds<'a>>, Vec<Link>) {
        let (mut metas, mut links) = (BTreeMap::<Meta, Bounds<'a>>::new(), Vec::new());
        for constraint in self.stuck_from(start) {
            let (Goal::SizeFits(small, large), context) = (constraint.goal, constraint.context) else { continue };
            let (Size::Max(these), Size::Max(those)) = (self.eval.size_view(small), self.eval.size_view(large)) else {
                continue;
            };
            let (&[(small, below)], &[(large, above)]) = (&these[..], &those[..]) else { continue };
            let [this, that] = [small, large].map(|term| {
                let Node::Meta(meta, _) = self.eval.node(term) else { return None };
                let fresh = Bounds { term, context, lower: Vec::new(), upper: Vec::new(), is_infinite: false };
                let known = self.is_assignable(meta).then(|| metas.entry(meta).or_insert(fresh))?;
                if context.len() > known.context.len() {
                    (known.term, known.context) = (term, context);
                }
                Some(meta)
            });
            match (this, that) {
                (Some(small), Some(large)) => links.push(Link { small, gap: below - above, large }),
                (Some(meta), None) if let Some(known) = metas.get_mut(&meta) => {
                    tighten(&mut known.upper, (large, above - below), i64::min);
                }
                (None, Some(meta)) if let Some(known) = metas.get_mut(&meta) => {
                    tighten(&mut known.lower, (small, below - above), i64::max);
                }
                _ => {}
            }
        }
        (metas, links)
    }

    /// Relaxes the links until nothing changes. What still rises once every path has been followed is on a cycle.
    fn spread_bounds(&mut self, metas: &mut BTreeMap<Meta, Bounds<'a>>, links: &[Link]) {
        let mut heights: BTreeMap<Meta, i64> = metas.keys().map(|&meta| (meta, 0)).collect();
        for round in 0..=2 * metas.len() {
            let (mut has_changed, is_late) = (false, round >= metas.len());
            // Bounds flow both ways along a chain, so the rounds go back and forth.
            for place in 0..links.len() {
                let Link { small, gap, large } = links[if round % 2 == 0 { place } else { links.len() - 1 - place }];
                self.eval.step();
                let (lower, upper, height) =
                    (metas[&small].lower.clone(), metas[&large].upper.clone(), heights[&small]);
                let has_risen = height + gap > heights[&large];
                heights.entry(large).and_modify(|known| *known = (height + gap).max(*known));
                has_changed |= has_risen;
                metas.entry(large).and_modify(|known| {
                    known.is_infinite |= has_risen && is_late;
                    for (atom, offset) in lower {
                        has_changed |= tighten(&mut known.lower, (atom, offset + gap), i64::max);
                    }
                });
                metas.entry(small).and_modify(|known| {
                    for (atom, offset) in upper {
                        has_changed |= tighten(&mut known.upper, (atom, offset - gap), i64::min);
                    }
                });
            }
            if !has_changed {
                break;
            }
        }
    }

    /// Whether a meta's arguments let it stand for an atom.
    fn can_express(&mut self, meta: Term, atom: Term) -> bool {
        let (mut visible, mut is_visible) = (Vec::new(), true);
        self.eval.visit_levels([meta], 0, &mut |level| visible.push(level));
        self.eval.visit_levels([atom], 0, &mut |level| is_visible &= visible.contains(&level));
        is_visible
    }

    /// The least finite size that is above all the lower bounds.
    fn least_above(&mut self, bounds: &Bounds<'a>) -> Option<Term> {
        let chains: Vec<_> =
            bounds.lower.iter().map(|&(atom, _)| self.eval.sizes_above(bounds.context, atom)).collect();
        let needed = |candidate: Term| {
            bounds.lower.iter().zip(&chains).try_fold(0, |needed, (&(_, offset), chain)| {
                Some(chain.iter().find(|step| step.0 == candidate)?.1.saturating_add(offset).max(needed))
            })
        };
        let mut candidates = chains.first()?.iter().filter_map(|&(atom, _)| Some((atom, needed(atom)?)));
        let (atom, offset) =
            candidates.find(|&(atom, _)| !bounds.is_infinite && self.can_express(bounds.term, atom))?;
        Some(self.eval.size_plus(atom, offset))
    }

    /// The greatest size that is below all the upper bounds: one of them, or a variable that they bound.
    fn greatest_below(&mut self, bounds: &Bounds<'a>) -> Option<Term> {
        let variables = self.eval.variables(bounds.context.len()).iter().map(|variable| variable.term());
        let candidates = bounds.upper.iter().map(|&(atom, _)| atom).chain(variables);
        let fitting = candidates.filter_map(|candidate| {
            let chain = self.eval.sizes_above(bounds.context, candidate);
            let (mut room, mut distance) = (None::<i64>, 0);
            for &(atom, offset) in &bounds.upper {
                let place = chain.iter().position(|step| step.0 == atom)?;
                let own = offset - chain[place].1;
                (room, distance) = (Some(room.map_or(own, |room| room.min(own))), distance + place);
            }
            let room = room.filter(|&room| room >= 0 && self.can_express(bounds.term, candidate))?;
            Some((distance, candidate, room))
        });
        let (_, atom, offset) = fitting.min_by_key(|&(distance, ..)| distance)?;
        Some(self.eval.size_plus(atom, offset))
    }
}
