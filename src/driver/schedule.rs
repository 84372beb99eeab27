//! Runs the modules on worker threads, longest remaining path first, and hands on the results in a fixed order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

use super::ModuleReport;
use super::unit::Unit;
use crate::limits::memory::Room;
use crate::limits::system;
use crate::scope::ast::FileId;

/// A thread's stack, which is address space only: a page is used when it is first touched.
const LARGEST_STACK: usize = 128 << 20;
const LEAST_STACK: usize = 8 << 20;

/// Less source than this is checked on one thread: starting another would cost more than it could save.
const SMALL_RUN: usize = 4 << 10;

/// Follows a run while it goes on.
pub(crate) trait Observer: Send {
    /// A module is done. These calls come in any order.
    fn progress(&mut self, _module: &ModuleReport) {}

    /// A module and all that come before it in the report are done.
    fn module(&mut self, _module: &ModuleReport) {}
}

impl Observer for () {}

struct Queue<'a> {
    ready: BinaryHeap<(u64, Reverse<usize>)>,
    /// For each module, the number of its imports that are not done.
    waiting_for: Vec<usize>,
    unstarted: usize,
    /// The threads that wait for a module to be ready.
    idle: usize,
    reports: Vec<Option<ModuleReport>>,
    reported: usize,
    observer: &'a mut dyn Observer,
}

struct Plan {
    importers: Vec<Vec<usize>>,
    /// The bytes of source on the longest path from each module to one that nothing imports.
    remaining: Vec<u64>,
}

impl Plan {
    fn new(units: &[Unit]) -> Plan {
        let mut plan = Plan { importers: vec![Vec::new(); units.len()], remaining: vec![0; units.len()] };
        for (index, unit) in units.iter().enumerate().rev() {
            plan.remaining[index] += unit.text.len() as u64;
            for import in unit.imports.iter().map(|id| id.0 as usize) {
                plan.importers[import].push(index);
                plan.remaining[import] = plan.remaining[import].max(plan.remaining[index]);
            }
        }
        plan
    }

    /// An upper bound on the modules that can run at once: a chain of imports is one at a time.
    fn width(units: &[Unit]) -> usize {
        let mut depths: Vec<usize> = Vec::with_capacity(units.len());
        for unit in units {
            depths.push(unit.imports.iter().map(|id| depths[id.0 as usize] + 1).max().unwrap_or(0));
        }
        units.len() - depths.into_iter().max().unwrap_or(0)
    }
}

impl Queue<'_> {
    fn finish(&mut self, index: usize, report: ModuleReport, plan: &Plan) {
        for &importer in &plan.importers[index] {
            self.waiting_for[importer] -= 1;
            if self.waiting_for[importer] == 0 {
                self.ready.push((plan.remaining[importer], Reverse(importer)));
            }
        }
        self.observer.progress(&report);
        self.reports[index] = Some(report);
        while let Some(Some(report)) = self.reports.get(self.reported) {
            self.observer.module(report);
            self.reported += 1;
        }
    }
}

/// `jobs`, which defaults to the number of processors.
pub(super) fn threads(jobs: Option<usize>) -> usize {
    jobs.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from))
}

/// Calls `check` on each module after its imports, on at most `jobs` threads, of which the calling thread is one.
pub(super) fn run(
    units: &[Unit],
    jobs: Option<usize>,
    observer: &mut dyn Observer,
    check: &(dyn Fn(FileId) -> ModuleReport + Sync),
) -> Vec<ModuleReport> {
    // Under `ulimit`, the stacks together get an eighth of what there is.
    let for_stacks = system::address_space().map_or(usize::MAX, |bytes| bytes / 8);
    let workers = match units.iter().map(|unit| unit.text.len()).sum() {
        ..SMALL_RUN => 1,
        _ => Plan::width(units).min(threads(jobs)).min(for_stacks / LEAST_STACK).max(1),
    };
    let stack = (for_stacks / workers).clamp(LEAST_STACK, LARGEST_STACK);
    if workers == 1 {
        return stacker::grow(stack, || run_in_order(units, observer, check));
    }
    let plan = Plan::new(units);
    let leaves = (0..units.len()).filter(|&index| units[index].imports.is_empty());
    let queue = Mutex::new(Queue {
        ready: leaves.map(|index| (plan.remaining[index], Reverse(index))).collect(),
        waiting_for: units.iter().map(|unit| unit.imports.len()).collect(),
        unstarted: units.len(),
        idle: 0,
        reports: vec![None; units.len()],
        reported: 0,
        observer,
    });
    let (changed, room) = (Condvar::new(), Room::default());
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let work = || {
        let mut state = lock();
        while state.unstarted > 0 {
            let Some((_, Reverse(index))) = state.ready.pop() else {
                state.idle += 1;
                state = changed.wait(state).unwrap_or_else(PoisonError::into_inner);
                state.idle -= 1;
                continue;
            };
            state.unstarted -= 1;
            match state.unstarted {
                0 => changed.notify_all(),
                _ => (0..state.idle.min(state.ready.len())).for_each(|_| changed.notify_one()),
            }
            drop(state);
            let report = room.check(&units[index].file, || check(FileId(index as u32)));
            state = lock();
            state.finish(index, report, &plan);
        }
    };
    thread::scope(|scope| {
        _ = (1..workers).try_for_each(|_| thread::Builder::new().stack_size(stack).spawn_scoped(scope, work).map(drop));
        stacker::grow(stack, work);
    });
    queue.into_inner().unwrap_or_else(PoisonError::into_inner).reports.into_iter().flatten().collect()
}

/// In the order of the graph, a module follows soon after its imports, while they are still in the processor's cache.
fn run_in_order(
    units: &[Unit],
    observer: &mut dyn Observer,
    check: &dyn Fn(FileId) -> ModuleReport,
) -> Vec<ModuleReport> {
    let room = Room::default();
    let reports = units.iter().enumerate().map(|(index, unit)| {
        let report = room.check(&unit.file, || check(FileId(index as u32)));
        observer.progress(&report);
        observer.module(&report);
        report
    });
    reports.collect()
}
