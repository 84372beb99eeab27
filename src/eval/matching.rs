//! Running a case tree on a spine.

use super::Whnf;
use super::{Eval, Stuck};
use crate::term::clause::Side;
use crate::term::clause::{Split, Tree};
use crate::term::definition::Progress;
use crate::term::symbol::Symbol;
use crate::term::{Def, Elim, Elims, Node, Term, nested};

/// Why a case tree selects no body.
#[derive(Clone, Copy)]
pub(crate) struct Blockage<'t> {
    pub(crate) stuck: Stuck,
    /// The split that cannot be decided, and the value that it looks at.
    pub(crate) at: Option<(&'t Split, Term)>,
    /// No case applies, whatever the variables and metas turn out to be.
    is_mismatch: bool,
}

impl Blockage<'_> {
    const MISMATCH: Blockage<'static> = Blockage { stuck: Stuck::Rigid, at: None, is_mismatch: true };

    fn new(stuck: Stuck) -> Blockage<'static> {
        Blockage { stuck, at: None, is_mismatch: false }
    }
}

impl Eval<'_> {
    pub(crate) fn run_tree<'t>(&mut self, def: Def, tree: &'t Tree, elims: &[Elim]) -> Result<Term, Blockage<'t>> {
        // Most calls are of abbreviations, whose arguments can stay where they are.
        if let Tree::Intro(count, rest) = tree
            && let Tree::Leaf { body, slots } = &**rest
            && let Some((values, later)) = elims.split_at_checked(*count as usize)
            && slots.len() == values.len()
            && (0..).zip(slots).zip(values).all(|((place, &slot), value)| slot == place && value.field().is_none())
        {
            let body = self.body(def, *body);
            return Ok(self.substitute_and_apply(body, values, later));
        }
        self.run_from(def, tree, &mut Elims::new(), elims)
    }

    fn run_from<'t>(
        &mut self,
        def: Def,
        mut tree: &'t Tree,
        slots: &mut Elims,
        mut elims: &[Elim],
    ) -> Result<Term, Blockage<'t>> {
        // Arguments that the call lacks but the body does not inspect: the result is a λ over them.
        let mut missing = 0;
        loop {
            match tree {
                Tree::Intro(count, rest) => {
                    let taken = elims.len().min(*count as usize);
                    if elims[..taken].iter().any(|elim| elim.field().is_some()) {
                        return Err(Blockage::MISMATCH);
                    }
                    slots.extend_from_slice(&elims[..taken]);
                    elims = &elims[taken..];
                    missing = count - taken as u32;
                    if missing > 0 && (!is_irrefutable(rest) || self.keeps_patterns(def)) {
                        return Err(Blockage::new(Stuck::Partial));
                    }
                    if missing > 0 {
                        slots.iter_mut().for_each(|slot| *slot = self.shift(slot.term(), missing).into());
                    }
                    slots.extend((0..missing).rev().map(|index| Elim::from(self.bound(index))));
                    tree = rest;
                }
                Tree::Split(split) => match self.select(split, slots) {
                    Ok(branch) => tree = branch,
                    Err(Blockage { at: Some((_, blank)), .. }) if blank.is_blank() => return Ok(blank),
                    Err(Blockage { is_mismatch: true, .. }) if self.is_unfinished(def) => {
                        return Err(self.later_blockage(tree, slots, elims).unwrap_or(Blockage::MISMATCH));
                    }
                    Err(blockage @ Blockage { at: Some((_, term)), stuck, .. }) if self.sig.has_interval() => {
                        let lifted = self.lift((def, split), Whnf { term, stuck }, slots, elims);
                        return lifted.map_err(|stuck| Blockage { stuck, ..blockage });
                    }
                    Err(blockage) => return Err(blockage),
                },
                Tree::System(_, sides) => tree = self.select_side(sides, slots).map_err(Blockage::new)?,
                Tree::Fields(slot, fields, rest) => {
                    let record = slots[*slot as usize].term();
                    for &field in fields {
                        let field = self.sig.handle(field);
                        slots.push(self.project(record, field).into());
                    }
                    tree = rest;
                }
                Tree::Project(branches) => {
                    let Some((first, later)) = elims.split_first() else { return Err(Blockage::new(Stuck::Partial)) };
                    let name = first.field().map(|field| self.sig.name(field));
                    tree = &branches.iter().find(|(field, _)| Some(*field) == name).ok_or(Blockage::MISMATCH)?.1;
                    elims = later;
                }
                Tree::Leaf { body, slots: chosen } => {
                    let values: Elims = chosen.iter().map(|&slot| slots[slot as usize]).collect();
                    let body = self.body(def, *body);
                    // A call that lacks arguments has no elimination left.
                    let body = self.substitute_and_apply(body, &values, elims);
                    return Ok((0..missing).fold(body, |body, _| self.lam(Symbol::UNDERSCORE, body)));
                }
                Tree::Absurd(_) => return Err(Blockage::new(Stuck::Rigid)),
                Tree::Else(first, second) => {
                    let filled = slots.len();
                    match nested!(self, self.run_from(def, first, slots, elims)) {
                        Err(Blockage { is_mismatch: true, .. }) => slots.truncate(filled),
                        result => return result,
                    }
                    tree = second;
                }
            }
        }
    }

    fn select_side<'t>(&mut self, sides: &'t [Side], slots: &Elims) -> Result<&'t Tree, Stuck> {
        let mut stuck = Stuck::Rigid;
        for side in sides {
            let mut is_at = |&(slot, end): &(u32, bool)| {
                let at = self.reduce(self.unwrapped(slots[slot as usize].term()));
                stuck = stuck.or_waiting(at.stuck);
                self.as_end(at.term) == Some(end)
            };
            if side.ends.iter().all(&mut is_at) {
                return Ok(&side.tree);
            }
        }
        Err(stuck)
    }

    fn is_unfinished(&self, def: Def) -> bool {
        self.sig.get(def).function().is_some_and(|function| function.progress == Progress::Open)
    }

    /// What else is stuck in the tree of a clause that does not match. The final tree may look at that first,
    /// so until it is known, the clause cannot be passed over.
    #[cold]
    fn later_blockage<'t>(
        &mut self,
        mut tree: &'t Tree,
        slots: &mut Elims,
        mut elims: &[Elim],
    ) -> Option<Blockage<'t>> {
        loop {
            match (tree, &tree.subtrees()[..]) {
                (Tree::Intro(count, _), &[rest]) => {
                    let (taken, later) = elims.split_at_checked(*count as usize)?;
                    slots.extend(taken.iter().map(|elim| Elim::from(elim.term())));
                    (tree, elims) = (rest, later);
                }
                (Tree::Split(split), &[rest]) => {
                    match self.select(split, slots) {
                        Ok(_) => {}
                        Err(Blockage { at: None | Some((_, Term::ERROR | Term::UNKNOWN)), .. }) => {
                            let constructor = split
                                .constructors
                                .first()
                                .and_then(|branch| self.sig.lookup(branch.constructor).constructor());
                            slots.extend((0..constructor.map_or(0, |it| it.arity)).map(|_| Elim::from(Term::UNKNOWN)));
                        }
                        Err(blockage) => return Some(blockage),
                    }
                    tree = rest;
                }
                (Tree::Fields(slot, fields, _), &[rest]) => {
                    for &field in fields {
                        let field = self.sig.handle(field);
                        slots.push(self.project(slots[*slot as usize].term(), field).into());
                    }
                    tree = rest;
                }
                (Tree::Project(branches), &[rest]) if self.sig.name(elims.first()?.field()?) == branches[0].0 => {
                    (tree, elims) = (rest, &elims[1..]);
                }
                _ => return None,
            }
        }
    }

    fn select<'t>(&mut self, split: &'t Split, slots: &mut Elims) -> Result<&'t Tree, Blockage<'t>> {
        let scrutinee = self.unwrapped(slots[split.slot as usize].term());
        let reduced = self.reduce(scrutinee);
        let value =
            if split.constructors.is_empty() { reduced.term } else { self.literal_as_constructor(reduced.term) };
        let branch = match self.node(value) {
            Node::Con(constructor, arguments) => {
                // The tree of one clause may look at a slot before the match that fixes its type, and a call that
                // waits for an equation between types may hold a value of another.
                let info = self.sig.get(constructor).constructor();
                let branch = info.filter(|info| info.arity as usize == self.elims(arguments).len());
                let branch = branch.and_then(|info| split.branch_for(self.sig.name(constructor), info.position));
                // Rules that are not confluent can bring one here too, and then no other branch is right.
                if branch.is_none()
                    && !self.sig.rules.is_empty()
                    && info.and_then(|it| split.branch(it.position)).is_some()
                {
                    return Err(Blockage::new(Stuck::Rigid));
                }
                if branch.is_some() {
                    slots.extend_from_slice(self.elims(arguments));
                }
                branch
            }
            Node::Constant(index) => {
                let literal = self.constant_at(index);
                split.literals.iter().find(|(known, _)| known == literal).map(|(_, tree)| tree)
            }
            _ => {
                let stuck = if reduced.stuck == Stuck::Partial { Stuck::Rigid } else { reduced.stuck };
                return Err(Blockage { stuck, at: Some((split, value)), is_mismatch: false });
            }
        };
        branch.or(split.otherwise.as_deref()).ok_or(Blockage::MISMATCH)
    }
}

pub(super) fn is_irrefutable(mut tree: &Tree) -> bool {
    while let Tree::Fields(_, _, rest) = tree {
        tree = rest;
    }
    matches!(tree, Tree::Leaf { .. })
}
