//! Equations and inequations between levels. Only unique solutions are taken, as in Agda.

use super::assign::Attempt;
use super::compare::Type;
use super::{Convertible, Goal, Mode, Reason, Solver, Unified, Unifier};
use crate::term::builtin::Builtin;
use crate::term::{Context, Elims, Level, Node, Term};

/// The type of levels, as far as comparison cares: no η rule applies to it.
const LEVEL: Type<'static> = Type::Known(Term::SET);

impl<'a> Solver<'a> {
    pub(super) fn compare_levels(&mut self, context: Context<'a>, left: Term, right: Term) -> Unified {
        let (left, right) = (self.eval.zonk(left), self.eval.zonk(right));
        if left == right {
            return Ok(());
        }
        let (mut this, mut that) = (self.eval.level_view(left), self.eval.level_view(right));
        (this.constant, that.constant) = (this.floor(), that.floor());
        let has_error = this.atoms.iter().chain(&that.atoms).any(|&(atom, _)| atom.is_blank());
        if this == that || has_error {
            return Ok(());
        }
        let result = self.equate_levels(context, this, that);
        match result {
            Err(_) if self.eval.options.type_in_type => Ok(()),
            Err(_) if self.mismatch.reason == Reason::Differ => self.fail(context, Reason::Differ, left, right),
            result => result,
        }
    }

    fn equate_levels(&mut self, context: Context<'a>, mut this: Level, mut that: Level) -> Unified {
        let written = [this.clone(), that.clone()];
        if this.atoms.len() + that.atoms.len() > 2 {
            self.merge_convertible_atoms(context, &mut this, &mut that);
            if this == that {
                return Ok(());
            }
        }
        let (whole_this, whole_that) = (this.clone(), that.clone());
        drop_subsumed(&mut this, &whole_that);
        drop_subsumed(&mut that, &whole_this);
        let mut sides = [(&this, &that), (&that, &this)];
        if let ([(first, _)], [(second, _)]) = (&this.atoms[..], &that.atoms[..])
            && first < second
        {
            sides.reverse();
        }
        for (single, other) in sides {
            if let Some(result) = self.equate_one_side(context, single, other) {
                return result;
            }
        }
        let [left, right] = written.map(|level| self.eval.level(&level));
        if this.atoms.iter().chain(&that.atoms).any(|&(atom, _)| self.is_open(atom) || self.is_flexible(atom)) {
            self.postpone(context, Goal::Levels(left, right), &[left, right])
        } else {
            self.fail(context, Reason::Differ, left, right)
        }
    }

    /// The rules for a side that is a constant, or one atom with an offset.
    fn equate_one_side(&mut self, context: Context<'a>, single: &Level, other: &Level) -> Option<Unified> {
        match single.atoms[..] {
            [] => {
                let is_rigid = |&(atom, _): &(Term, u32)| !self.is_flexible(atom);
                if other.floor() > single.constant || other.atoms.is_empty() || other.atoms.iter().any(is_rigid) {
                    return Some(self.fail(context, Reason::Differ, Term::UNKNOWN, Term::UNKNOWN));
                }
                let is_forced = other.atoms.iter().all(|&(_, offset)| offset == single.constant);
                is_forced.then(|| {
                    other.atoms.iter().try_for_each(|&(atom, _)| self.equate_atom(context, atom, Term::LEVEL_ZERO))
                })
            }
            [(atom, offset)] if single.constant <= offset => {
                if other.floor() < offset && !other.atoms.iter().any(|&(atom, _)| self.is_flexible(atom)) {
                    return Some(self.fail(context, Reason::Differ, Term::UNKNOWN, Term::UNKNOWN));
                }
                let rest = subtract(other, offset)?;
                let value = self.eval.level(&rest);
                if !matches!(self.eval.node(value), Node::Max(..) | Node::Plus(..)) {
                    let ty = self.eval.builtin_type(Builtin::Level).unwrap_or(Term::SET);
                    return Some(self.compare(context, &Type::Known(ty), atom, value));
                }
                let is_meta = matches!(self.eval.node(atom), Node::Meta(..));
                (is_meta && !rest.atoms.iter().any(|&(found, _)| found == atom))
                    .then(|| self.equate_atom(context, atom, value))
            }
            _ => None,
        }
    }

    /// An atom against a compound level.
    fn equate_atom(&mut self, context: Context<'a>, atom: Term, value: Term) -> Unified {
        if self.eval.whnf(atom) != atom {
            return self.compare_levels(context, atom, value);
        }
        let attempt =
            if self.mode == Mode::Solve { self.assign(context, &LEVEL, atom, value)? } else { Attempt::Stuck };
        match attempt {
            Attempt::Solved => Ok(()),
            Attempt::Changed => self.compare_levels(context, atom, value),
            Attempt::Stuck => self.postpone(context, Goal::Levels(atom, value), &[atom, value]),
            Attempt::Impossible(reason) => self.fail(context, reason, atom, value),
        }
    }

    fn is_flexible(&mut self, atom: Term) -> bool {
        self.eval.reduce(atom).blocker().is_some()
    }

    pub(super) fn is_open(&mut self, atom: Term) -> bool {
        let atom = self.eval.zonk(atom);
        self.eval.has_meta(atom)
    }

    /// Gives equal atoms one handle. Variables and metas without arguments to compare already have one.
    fn merge_convertible_atoms(&mut self, context: Context<'a>, this: &mut Level, that: &mut Level) {
        let is_plain = |&(atom, _): &(Term, u32)| {
            self.eval.node(atom).spine().is_some_and(|it| self.eval.identity_prefix(it) == self.eval.elims(it).len())
        };
        if this.atoms.iter().chain(&that.atoms).all(is_plain) {
            return;
        }
        let mut seen = crate::term::Terms::new();
        for level in [this, that] {
            for (atom, offset) in std::mem::take(&mut level.atoms) {
                let head = |solver: &Self, term: Term| solver.eval.node(term).with_spine(crate::term::Spine::EMPTY);
                let same = seen.iter().copied().find(|&known| {
                    known == atom
                        || (head(self, known) == head(self, atom)
                            && self.convertible(context, Term::SET, known, atom) == Convertible::Yes)
                });
                seen.extend(same.is_none().then_some(atom));
                level.add_atom(same.unwrap_or(atom), offset);
            }
        }
    }

    /// A level with the arguments of its metas η-contracted, so that equal ones have the same handle.
    fn short_level(&mut self, level: Term) -> Level {
        let mut level = self.eval.level_view(level);
        for (atom, offset) in std::mem::take(&mut level.atoms) {
            let mut atom = self.eval.zonk(atom);
            if let Node::Meta(meta, spine) = self.eval.node(atom) {
                let elims = self.eval.elims(spine).iter();
                let short = elims.map(|&elim| elim.argument().map_or(elim, |term| self.eval.contract(term).into()));
                let short: Elims = short.collect();
                atom = self.eval.meta(meta, &short);
            }
            level.add_atom(atom, offset);
        }
        level
    }

    /// Under `--lossy-unification`, `_⊔_` is taken to be injective too: for each stuck equation from number `start` on
    /// whose sides differ in as many operands each, equates those in order. Says whether that solved a meta.
    pub(super) fn match_level_operands(&mut self, start: usize) -> bool {
        let before = self.metas.unsolved;
        for constraint in if self.eval.options.lossy_unification { self.stuck_from(start) } else { Vec::new() } {
            let Goal::Levels(left, right) = constraint.goal else { continue };
            let (this, that) = (self.short_level(left), self.short_level(right));
            let [these, those] = [(&this, &that), (&that, &this)].map(|(own, other)| {
                own.atoms.iter().copied().filter(|atom| !other.atoms.contains(atom)).collect::<Vec<_>>()
            });
            for (this, that) in these.iter().zip(&those).filter(|_| these.len() == those.len()) {
                let [left, right] = [this, that].map(|&(atom, offset)| self.eval.level_plus(atom, offset));
                self.equate_if_solvable(constraint.context, left, right);
            }
        }
        self.metas.unsolved < before
    }

    /// For two stuck equations from number `start` on that share a side, equates their other sides. Says whether that
    /// solved a meta.
    pub(super) fn chain_levels(&mut self, start: usize) -> bool {
        let (before, mut others) = (self.metas.unsolved, rustc_hash::FxHashMap::default());
        for constraint in self.stuck_from(start) {
            let Goal::Levels(left, right) = constraint.goal else { continue };
            let [left, right] = [left, right].map(|side| self.eval.whnf(side));
            for (side, other) in [(left, right), (right, left)] {
                if let Some(known) = others.insert((constraint.context.identity(), side), other) {
                    self.equate_if_solvable(constraint.context, known, other);
                }
            }
        }
        self.metas.unsolved < before
    }

    /// Solves an equation if that leaves no constraint, and otherwise changes nothing.
    fn equate_if_solvable(&mut self, context: Context<'a>, left: Term, right: Term) {
        let works = |solver: &mut Self| {
            let count = solver.constraint_count();
            solver.compare_levels(context, left, right).is_ok() && solver.constraint_count() == count
        };
        if self.speculate(works) {
            works(self);
        }
    }

    /// Equates the levels that stuck constraints, from number `start` on, bound by each other. Says whether that
    /// solved a meta.
    pub(super) fn close_level_cycles(&mut self, start: usize) -> bool {
        let mut bounds = Vec::new();
        for constraint in self.stuck_from(start) {
            let pairs = match constraint.goal {
                Goal::Levels(left, right) => vec![(left, right, true), (right, left, true)],
                Goal::SortFits(small, large) => match (self.eval.node(small), self.eval.node(large)) {
                    (Node::Universe(_, small), Node::Universe(_, large)) => {
                        vec![(small, large, false)]
                    }
                    _ => continue,
                },
                _ => continue,
            };
            for (small, large, is_equation) in pairs {
                let (small, large) = (self.short_level(small), self.short_level(large));
                let [(bound, room)] = large.atoms[..] else { continue };
                if large.constant <= room && (!is_equation || small.atoms.contains(&(bound, room))) {
                    let below = small.atoms.iter().filter(|&&(atom, _)| atom != bound);
                    let gap = |offset| i64::from(room) - i64::from(offset);
                    bounds.extend(below.map(|&(atom, offset)| (atom, bound, gap(offset), constraint.context)));
                }
            }
        }
        let before = self.metas.unsolved;
        for &(atom, bound, gap, context) in &bounds {
            if gap >= 0 && bounds.iter().any(|other| (other.0, other.1, other.2) == (bound, atom, -gap)) {
                let value = self.eval.level_plus(bound, gap as u32);
                self.equate_if_solvable(context, atom, value);
            }
        }
        self.metas.unsolved < before
    }

    /// `small ≤ large`.
    pub(super) fn level_fits(&mut self, context: Context<'a>, small: Term, large: Term) -> Unified {
        let (mut this, mut that) = (self.eval.level_view(small), self.eval.level_view(large));
        self.merge_convertible_atoms(context, &mut this, &mut that);
        let has_error = this.atoms.iter().chain(&that.atoms).any(|&(atom, _)| atom.is_blank());
        this.atoms
            .retain(|&mut (atom, offset)| !that.atoms.iter().any(|&(found, room)| found == atom && room >= offset));
        if has_error || (this.atoms.is_empty() && this.constant <= that.floor()) {
            return Ok(());
        }
        if self.eval.options.cumulativity
            && let Some(result) = self.raise_level(context, &this, &that)
        {
            return result;
        }
        let may_grow = that.atoms.iter().any(|&(atom, _)| self.is_open(atom));
        let (small, large) = (self.eval.whnf(small), self.eval.whnf(large));
        let (small, large) = (self.eval.set(small), self.eval.set(large));
        if !may_grow && (this.floor() > that.floor() || this.atoms.iter().any(|&(atom, _)| !self.is_open(atom))) {
            return self.fail(context, Reason::TooLarge, small, large);
        }
        if that.atoms.is_empty() && this.atoms.iter().all(|&(_, offset)| offset == that.constant) {
            return this.atoms.iter().try_for_each(|&(atom, _)| self.compare_levels(context, atom, Term::LEVEL_ZERO));
        }
        self.postpone(context, Goal::SortFits(small, large), &[small, large])
    }
}

/// Removes the parts of `level` that the other side of the equation strictly exceeds: they cannot be its maximum.
fn drop_subsumed(level: &mut Level, other: &Level) {
    level.atoms.retain(|&mut (atom, offset)| !other.atoms.iter().any(|&(found, more)| found == atom && more > offset));
    if level.constant < other.floor() && !level.atoms.is_empty() {
        level.constant = 0;
    }
}

fn subtract(level: &Level, amount: u32) -> Option<Level> {
    let atoms = level.atoms.iter().map(|&(atom, offset)| Some((atom, offset.checked_sub(amount)?)));
    Some(Level { constant: level.floor().checked_sub(amount)?, atoms: atoms.collect::<Option<_>>()? })
}
