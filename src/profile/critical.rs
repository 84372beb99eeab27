//! The critical path: the chain of imports that takes longest, which no number of processors can shorten.

use serde::Serialize;

use crate::driver::{Graph, ModuleReport, Report};

#[derive(Serialize)]
pub(super) struct Link {
    pub(super) module: String,
    pub(super) time_ns: u64,
    pub(super) estimate: u64,
}

/// Each chain starts with the module that is checked first.
#[derive(Serialize)]
pub(super) struct CriticalPath {
    pub(super) by_time: Vec<Link>,
    pub(super) by_estimate: Vec<Link>,
}

fn link(module: &ModuleReport) -> Link {
    Link { module: module.name.clone(), time_ns: module.time.as_nanos() as u64, estimate: module.counters.estimate() }
}

fn longest(graph: &Graph, report: &Report, cost: fn(&Link) -> u64) -> Vec<Link> {
    // For each module: when it can be done at the earliest, and the import that it waits for last.
    let mut ends: Vec<(u64, Option<usize>)> = Vec::with_capacity(report.modules.len());
    for (index, module) in report.modules.iter().enumerate() {
        let latest = graph.imports(index).max_by_key(|&import| ends[import].0);
        ends.push((latest.map_or(0, |import| ends[import].0).saturating_add(cost(&link(module))), latest));
    }
    let last = (0..ends.len()).filter(|&index| ends[index].0 > 0).max_by_key(|&index| ends[index].0);
    let chain: Vec<_> = std::iter::successors(last, |&index| ends[index].1).collect();
    chain.into_iter().rev().map(|index| link(&report.modules[index])).collect()
}

impl CriticalPath {
    pub(super) fn new(graph: &Graph, report: &Report) -> CriticalPath {
        let (by_time, by_estimate) =
            (longest(graph, report, |link| link.time_ns), longest(graph, report, |link| link.estimate));
        CriticalPath { by_time, by_estimate }
    }
}
