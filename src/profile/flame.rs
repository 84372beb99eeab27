//! Folded stacks, and the flame graph that inferno draws from them.

use std::collections::BTreeMap;
use std::io;

use inferno::flamegraph::color::{BackgroundColor, Color, PaletteMap, StrokeColor};
use inferno::flamegraph::{self, TextTruncateDirection};
use rustc_hash::FxHashMap;

use super::model::{kind_name, phase_name};
use crate::driver::{Graph, ModuleReport, Report};
use crate::stats::{Cell, EtaKind, Frame, RecordKey};

const ETA_STEP: Color = Color::new(0xE8, 0x6A, 0x33);
const ETA_CAUSED: Color = Color::new(0xF7, 0xB7, 0x7A);
const WHITE: Color = Color::new(0xFF, 0xFF, 0xFF);
const MODULE: Color = Color::new(0xC4, 0xCC, 0xD6);
const DEFINITION: Color = Color::new(0x9F, 0xC3, 0xE6);
const PHASE: Color = Color::new(0xA9, 0xD8, 0xC2);

/// What the width of a frame stands for.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Weight {
    /// Processor time
    Time,
    /// Steps of work and of η: the same on every run
    Steps,
}

/// Whether a graph is a file of its own or a part of a page that brings its own script.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setting {
    Alone,
    Embedded,
}

pub(crate) struct Stacks {
    weight: Weight,
    weights: BTreeMap<String, u64>,
    colours: PaletteMap,
}

/// The folded format has no escapes, so a semicolon becomes its full-width twin.
fn as_frame(text: &str) -> String {
    text.chars()
        .map(|letter| {
            if letter == ';' {
                '；'
            } else if letter.is_control() {
                '\u{fffd}'
            } else {
                letter
            }
        })
        .collect()
}

/// No label ends in a bare name: the format reads a final number as a weight, and a final `_[k]` as a mark.
fn label(frame: Frame, module: &ModuleReport, records: &FxHashMap<RecordKey, &str>) -> (String, Color) {
    let eta = |prefix: &str, kind: EtaKind, record: Option<RecordKey>| match record.and_then(|key| records.get(&key)) {
        Some(name) => format!("{prefix} {} ({name})", kind_name(kind)),
        None => format!("{prefix} {}", kind_name(kind)),
    };
    match frame {
        Frame::Module => (format!("{} (module)", module.name), MODULE),
        Frame::Definition(index) => {
            let definition = &module.definitions[index as usize];
            let inside = definition.name.strip_prefix(&module.name).and_then(|rest| rest.strip_prefix('.'));
            (format!("{} (line {})", inside.unwrap_or(&definition.name), definition.line), DEFINITION)
        }
        Frame::Phase(phase) => (phase_name(phase).to_owned(), PHASE),
        Frame::Step(kind, record) => (eta("η", kind, record), ETA_STEP),
        Frame::Caused(kind, record) => (eta("caused by η", kind, record), ETA_CAUSED),
    }
}

impl Stacks {
    pub(crate) fn new(graph: &Graph, report: &Report, weight: Weight) -> Stacks {
        let mut stacks = Stacks { weight, weights: BTreeMap::new(), colours: PaletteMap::default() };
        stacks.colours.insert("", MODULE);
        if weight == Weight::Time {
            const LOADING: &str = "reading files";
            stacks.weights.insert(LOADING.to_owned(), graph.load_time.as_nanos() as u64);
            stacks.colours.insert(LOADING, PHASE);
        }
        let declared = report.modules.iter().flat_map(|module| &module.figures.records);
        let records = declared.map(|(key, name, _)| (*key, name.as_str())).collect();
        for module in &report.modules {
            let mut paths: Vec<String> = Vec::with_capacity(module.figures.cells.len());
            for cell in &module.figures.cells {
                let (text, colour) = label(cell.frame, module, &records);
                let frame = as_frame(&text);
                let path = paths.get(cell.parent as usize).map_or(frame.clone(), |above| format!("{above};{frame}"));
                stacks.colours.insert(frame, colour);
                stacks.add(&path, cell);
                paths.push(path);
            }
        }
        stacks
    }

    fn add(&mut self, path: &str, cell: &Cell) {
        let amount = if self.weight == Weight::Time { cell.time } else { cell.work + cell.steps };
        if amount > 0 {
            *self.weights.entry(path.to_owned()).or_default() += amount;
        }
    }

    /// A line for each stack: its frames between semicolons, a space, and its weight.
    pub(crate) fn folded(&self) -> String {
        self.weights.iter().map(|(path, amount)| format!("{path} {amount}\n")).collect()
    }

    pub(crate) fn svg(&mut self, title: &str, setting: Setting) -> io::Result<String> {
        let folded = if self.weights.is_empty() { "nothing was checked 1".to_owned() } else { self.folded() };
        let mut options = flamegraph::Options::default();
        options.title = title.to_owned();
        options.subtitle = Some("dark orange: η steps; light orange: the work that they cause".to_owned());
        options.count_name = if self.weight == Weight::Time { "ns" } else { "steps" }.to_owned();
        options.name_type = "Frame:".to_owned();
        options.bgcolors = Some(BackgroundColor::Flat(WHITE));
        options.text_truncate_direction = TextTruncateDirection::Right;
        options.palette_map = Some(&mut self.colours);
        options.stroke_color = StrokeColor::Color(WHITE);
        options.deterministic = true;
        options.no_javascript = setting == Setting::Embedded;
        let mut svg = Vec::new();
        flamegraph::from_lines(&mut options, folded.lines(), &mut svg)?;
        String::from_utf8(svg).map_err(io::Error::other)
    }
}
