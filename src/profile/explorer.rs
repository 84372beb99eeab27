//! The data behind a page's flame graph, search and source view, cut down to a size that opens quickly.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::outline::{Kind, Node, Outline, Weight};
use crate::driver::{Graph, Report};
use crate::syntax::source::Lines;

const TREE_BYTES: usize = 2_800_000;
const SOURCE_BYTES: usize = 1_200_000;
/// What a node takes as JSON, beside its label and its file.
const NODE_BYTES: usize = 46;
const SOURCE_LINES: u32 = 60;
const SOURCE_COLUMNS: usize = 300;

#[derive(Serialize)]
struct Data<'a> {
    /// The weight that the graph starts with, as a place in each node's amounts.
    weight: usize,
    nodes: Vec<(usize, Kind, &'a str, [u64; 3])>,
    /// By the place of a module's node.
    files: FxHashMap<usize, &'a str>,
    /// By the place of a definition's node: its first line's number, and its lines.
    sources: FxHashMap<usize, (u32, Vec<String>)>,
}

/// Finds the source of definitions.
pub(super) struct Excerpts<'a> {
    graph: &'a Graph,
    report: &'a Report,
    lines: FxHashMap<usize, Lines<'a>>,
}

impl<'a> Excerpts<'a> {
    pub(super) fn new(graph: &'a Graph, report: &'a Report) -> Excerpts<'a> {
        Excerpts { graph, report, lines: FxHashMap::default() }
    }

    /// The number of a definition's first line, and its lines. What is very long is cut.
    pub(super) fn of(&mut self, (module, number): (usize, usize)) -> (u32, Vec<String>) {
        let lines = self.lines.entry(module).or_insert_with(|| Lines::new(self.graph.text(module)));
        let definition = &self.report.modules[module].figures.definitions[number];
        let whole = definition.source.iter().fold(definition.place, |whole, &(part, _)| whole.to(part));
        let (first, last) = (lines.number(whole.start), lines.number(whole.end.saturating_sub(1).max(whole.start)));
        let shown = (first..=last.min(first + SOURCE_LINES)).map(|number| match lines.line(number) {
            _ if number == first + SOURCE_LINES => "…".to_owned(),
            line if let Some((end, _)) = line.char_indices().nth(SOURCE_COLUMNS) => format!("{} …", &line[..end]),
            line => line.to_owned(),
        });
        (first, shown.collect())
    }
}

fn json(value: &impl Serialize) -> String {
    // Without a `<`, nothing in it can end the element that holds it.
    serde_json::to_string(value).expect("the keys are numbers").replace('<', "\\u003c")
}

/// The tree as JSON. Modules come first, then definitions and source by their cost to us or to Agda.
pub(super) fn data(outline: &Outline, weight: Weight, excerpts: &mut Excerpts<'_>) -> String {
    let report = excerpts.report;
    let file = |node: &Node| match node.origin {
        Some((module, None)) => Some(report.modules[module].file.as_str()),
        _ => None,
    };
    let rank = |node: &Node| {
        let share = outline.share(node, weight).max(outline.share(node, Weight::Agda));
        match node.kind {
            Kind::Folder | Kind::Module => 1.0 + share,
            Kind::Definition => share,
            _ => share / 30.0,
        }
    };
    let (mut is_kept, mut bytes) = (vec![false; outline.nodes.len()], 0);
    for index in outline.ranked(rank) {
        let node = &outline.nodes[index];
        bytes += NODE_BYTES + json(&node.label).len() + file(node).map_or(0, |file| json(&file).len() + NODE_BYTES / 4);
        is_kept[index] = bytes <= TREE_BYTES && (node.origin.is_some() || node.total != [0; 3]);
    }
    let shown = outline.folded(|index| is_kept[index]);

    let (mut sources, mut bytes) = (FxHashMap::default(), 0);
    for index in shown.ranked(rank) {
        let Some((module, Some(number))) = shown.nodes[index].origin else { continue };
        let excerpt = excerpts.of((module, number));
        bytes += json(&excerpt).len() + NODE_BYTES / 4;
        if bytes > SOURCE_BYTES {
            break;
        }
        sources.insert(index, excerpt);
    }
    json(&Data {
        weight: weight as usize,
        nodes: shown.nodes.iter().map(|node| (node.parent, node.kind, &*node.label, node.total)).collect(),
        files: shown.nodes.iter().enumerate().filter_map(|(index, node)| Some((index, file(node)?))).collect(),
        sources,
    })
}
