//! A run as one tree: folders, modules, definitions, then phases and η steps. What is small can be folded.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::model::{kind_name, phase_name};
use crate::driver::{Graph, ModuleReport, Report};
use crate::stats::{EtaKind, Frame, RecordKey};

/// What the width of a frame stands for.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Weight {
    /// Processor time
    Time,
    /// Steps of work and of η: the same on every run
    Steps,
    /// The estimate of Agda's time, in microseconds: the same on every run
    Agda,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    Folder,
    Module,
    Definition,
    Phase,
    Step,
    Caused,
    /// Stands for several small siblings.
    Folded,
}

/// By [`Weight`].
pub(super) type Amounts = [u64; 3];

#[derive(Clone)]
pub(super) struct Node {
    /// Always an earlier node, but for the root, which is its own parent.
    pub(super) parent: usize,
    pub(super) kind: Kind,
    pub(super) label: String,
    /// With all that is below it.
    pub(super) total: Amounts,
    /// The module's place in the report, and the definition's in the module.
    pub(super) origin: Option<(usize, Option<usize>)>,
}

pub(crate) struct Outline {
    pub(super) nodes: Vec<Node>,
}

/// No label ends in a bare name: the folded format reads a final number as a weight, and a final `_[k]` as a mark.
fn label(frame: Frame, module: &ModuleReport, records: &FxHashMap<RecordKey, &str>) -> (String, Kind) {
    let eta = |prefix: &str, kind: EtaKind, record: Option<RecordKey>| match record.and_then(|key| records.get(&key)) {
        Some(name) => format!("{prefix} {} ({name})", kind_name(kind)),
        None => format!("{prefix} {}", kind_name(kind)),
    };
    match frame {
        Frame::Module => (format!("{} (module)", module.name), Kind::Module),
        Frame::Definition(index) => {
            let definition = &module.definitions[index as usize];
            let inside = definition.name.strip_prefix(&module.name).and_then(|rest| rest.strip_prefix('.'));
            (format!("{} (line {})", inside.unwrap_or(&definition.name), definition.line), Kind::Definition)
        }
        Frame::Phase(phase) => (phase_name(phase).to_owned(), Kind::Phase),
        Frame::Step(kind, record) => (eta("η", kind, record), Kind::Step),
        Frame::Caused(kind, record) => (eta("caused by η", kind, record), Kind::Caused),
    }
}

fn add(sum: &mut Amounts, more: Amounts) {
    sum.iter_mut().zip(more).for_each(|(sum, more)| *sum = sum.saturating_add(more));
}

impl Outline {
    pub(crate) fn new(graph: &Graph, report: &Report) -> Outline {
        let mut outline = Outline { nodes: Vec::new() };
        outline.push(0, Kind::Folder, "all".to_owned(), [0; 3]);
        outline.push(0, Kind::Phase, "reading files".to_owned(), [graph.load_time.as_nanos() as u64, 0, 0]);
        let declared = report.modules.iter().flat_map(|module| &module.figures.records);
        let records = declared.map(|(key, name, _)| (*key, name.as_str())).collect();
        let mut folders = FxHashMap::default();
        for (index, module) in report.modules.iter().enumerate() {
            let paths = module.name.match_indices('.').map(|(end, _)| &module.name[..end]);
            let folder = paths.fold(0, |parent, path| {
                *folders.entry(path).or_insert_with(|| outline.push(parent, Kind::Folder, format!("{path}.*"), [0; 3]))
            });
            outline.add_module(folder, index, module, &records);
        }
        for index in (1..outline.nodes.len()).rev() {
            let Node { parent, total, .. } = outline.nodes[index];
            add(&mut outline.nodes[parent].total, total);
        }
        outline
    }

    fn push(&mut self, parent: usize, kind: Kind, label: String, total: Amounts) -> usize {
        self.nodes.push(Node { parent, kind, label, total, origin: None });
        self.nodes.len() - 1
    }

    fn add_module(&mut self, folder: usize, index: usize, module: &ModuleReport, records: &FxHashMap<RecordKey, &str>) {
        let first = self.nodes.len();
        let estimates = module.definitions.iter().map(|definition| definition.counters.estimate());
        let outside = estimates.fold(module.counters.estimate(), u64::saturating_sub);
        for cell in &module.figures.cells {
            let (parent, estimate, origin) = match cell.frame {
                Frame::Module => (folder, outside, Some((index, None))),
                Frame::Definition(number) => {
                    let number = number as usize;
                    (first, module.definitions[number].counters.estimate(), Some((index, Some(number))))
                }
                _ => (first + cell.parent as usize, 0, None),
            };
            let (label, kind) = label(cell.frame, module, records);
            self.nodes.push(Node { parent, kind, label, total: [cell.time, cell.work + cell.steps, estimate], origin });
        }
    }

    /// What each node takes without those below it.
    pub(super) fn own(&self, weight: Weight) -> Vec<u64> {
        let mut own: Vec<_> = self.nodes.iter().map(|node| node.total[weight as usize]).collect();
        for node in &self.nodes[1..] {
            own[node.parent] = own[node.parent].saturating_sub(node.total[weight as usize]);
        }
        own
    }

    /// A node's part of the whole run.
    pub(super) fn share(&self, node: &Node, weight: Weight) -> f64 {
        node.total[weight as usize] as f64 / self.nodes[0].total[weight as usize].max(1) as f64
    }

    /// The nodes, from the one with the highest `rank` down.
    pub(super) fn ranked(&self, rank: impl Fn(&Node) -> f64) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.nodes.len()).collect();
        // The bits of floats that are not negative are in their order.
        order.sort_by_cached_key(|&index| Reverse(rank(&self.nodes[index]).to_bits()));
        order
    }

    /// The tree with only the nodes that are kept. Under each, one node stands for the children that are not.
    pub(super) fn folded(&self, is_kept: impl Fn(usize) -> bool) -> Outline {
        let mut outline = Outline { nodes: vec![self.nodes[0].clone()] };
        let mut places = vec![Some(0)];
        let mut dropped: Vec<(usize, Amounts)> = vec![(0, [0; 3]); self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().skip(1) {
            let parent = places[node.parent];
            places.push(parent.filter(|_| is_kept(index)).map(|_| outline.nodes.len()));
            match parent {
                Some(parent) if is_kept(index) => outline.nodes.push(Node { parent, ..node.clone() }),
                Some(parent) if node.total != [0; 3] => {
                    dropped[parent].0 += 1;
                    add(&mut dropped[parent].1, node.total);
                }
                _ => {}
            }
        }
        for (parent, (count, total)) in dropped.into_iter().enumerate().filter(|(_, (count, _))| *count > 0) {
            if matches!(outline.nodes[parent].kind, Kind::Folder | Kind::Module) {
                outline.push(parent, Kind::Folded, format!("({count} smaller)"), total);
            }
        }
        outline
    }
}
