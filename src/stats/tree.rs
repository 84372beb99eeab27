//! The tree of spans of one module: definition, phase, then nested η steps.
//!
//! The checker is always in exactly one cell, and each switch charges that cell. A phase replaces the phase that it
//! is entered from, so recursion in the checker does not deepen the tree.

use rustc_hash::FxHashMap;

use super::clock::Stopwatch;
use super::{Counter, Counters, EtaKind, Phase, RecordKey};

/// η frames nested more deeply replace the innermost one.
const MAX_ETA_DEPTH: u8 = 6;

pub(super) const ROOT: u32 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Frame {
    Module,
    /// An index into [`super::Figures::definitions`].
    Definition(u32),
    Phase(Phase),
    Step(EtaKind, Option<RecordKey>),
    Caused(EtaKind, Option<RecordKey>),
}

/// A frame under its parent, with what was spent in it and not in its children.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    /// Always an earlier cell, but for the root, which is its own parent.
    pub(crate) parent: u32,
    pub(crate) frame: Frame,
    pub(crate) definition: Option<u32>,
    /// Clock ticks while recording; nanoseconds afterwards.
    pub(crate) time: u64,
    pub(crate) work: u64,
    pub(crate) nodes: u64,
    /// How often a [`Frame::Step`] was entered.
    pub(crate) steps: u64,
    eta_depth: u8,
    /// Where each phase leads from here; [`ROOT`] until it is first taken.
    phases: [u32; Phase::ALL.len()],
}

impl Cell {
    fn new(parent: u32, frame: Frame, definition: Option<u32>, eta_depth: u8) -> Cell {
        let phases = [ROOT; Phase::ALL.len()];
        Cell { parent, frame, definition, time: 0, work: 0, nodes: 0, steps: 0, eta_depth, phases }
    }
}

pub(super) struct Tree {
    pub(super) cells: Vec<Cell>,
    pub(super) current: u32,
    children: FxHashMap<(u32, Frame), u32>,
    stopwatch: Stopwatch,
    /// The readings at the last switch.
    work: u64,
    nodes: u64,
}

impl Tree {
    pub(super) fn new() -> Tree {
        let cells = vec![Cell::new(ROOT, Frame::Module, None, 0)];
        Tree { cells, current: ROOT, children: FxHashMap::default(), stopwatch: Stopwatch::start(), work: 0, nodes: 0 }
    }

    #[inline]
    pub(super) fn cell(&self, index: u32) -> &Cell {
        &self.cells[index as usize]
    }

    pub(super) fn child(&mut self, parent: u32, frame: Frame) -> u32 {
        *self.children.entry((parent, frame)).or_insert_with(|| {
            let above = &self.cells[parent as usize];
            let definition = if let Frame::Definition(index) = frame { Some(index) } else { above.definition };
            let eta_depth = above.eta_depth + u8::from(matches!(frame, Frame::Step(..) | Frame::Caused(..)));
            self.cells.push(Cell::new(parent, frame, definition, eta_depth));
            self.cells.len() as u32 - 1
        })
    }

    #[inline]
    pub(super) fn phase_cell(&mut self, phase: Phase) -> u32 {
        match self.cell(self.current).phases[phase as usize] {
            ROOT => self.first_phase_cell(phase),
            known => known,
        }
    }

    #[cold]
    fn first_phase_cell(&mut self, phase: Phase) -> u32 {
        let here = self.cell(self.current);
        let parent = if matches!(here.frame, Frame::Phase(_)) { here.parent } else { self.current };
        let target = self.child(parent, Frame::Phase(phase));
        self.cells[self.current as usize].phases[phase as usize] = target;
        target
    }

    pub(super) fn eta_cell(&mut self, frame: Frame) -> u32 {
        let mut parent = self.current;
        let here = self.cell(parent);
        if here.eta_depth > 0 && matches!(here.frame, Frame::Phase(_)) {
            parent = here.parent;
        }
        let above = self.cell(parent);
        match above.frame == frame {
            true => parent,
            false if above.eta_depth == MAX_ETA_DEPTH => self.child(above.parent, frame),
            false => self.child(parent, frame),
        }
    }

    /// Charges the current cell with everything since the last switch.
    #[inline]
    pub(super) fn charge(&mut self, counts: &Counters) {
        let (work, nodes) = (counts.work(), counts.of(Counter::Nodes));
        let cell = &mut self.cells[self.current as usize];
        cell.time += self.stopwatch.lap();
        cell.work += work - self.work;
        cell.nodes += nodes - self.nodes;
        (self.work, self.nodes) = (work, nodes);
    }

    /// The cells, with their times scaled to add up to `nanoseconds`.
    pub(super) fn finish(mut self, nanoseconds: u64) -> Vec<Cell> {
        let ticks = self.cells.iter().map(|cell| cell.time).sum::<u64>().max(1);
        let scale = nanoseconds as f64 / ticks as f64;
        self.cells.iter_mut().for_each(|cell| cell.time = (cell.time as f64 * scale) as u64);
        self.cells
    }
}
