//! Adds a run's spans up by phase, module, definition, kind of η and record.

use std::cmp::Reverse;
use std::fmt;
use std::ops::AddAssign;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::critical::CriticalPath;
use crate::driver::{Graph, ModuleReport, Report};
use crate::options::Eta;
use crate::stats::{Cell, Counters, EtaKind, Frame, Phase, RecordKey};
use crate::syntax::source::Lines;

/// How many of the places that rely on a record's η rule are reported.
const PLACES_SHOWN: usize = 3;

pub(super) fn phase_name(phase: Phase) -> &'static str {
    match phase {
        Phase::Parse => "parse",
        Phase::Scope => "scope",
        Phase::Elaborate => "elaborate",
        Phase::Unify => "unify",
        Phase::Reduce => "reduce",
        Phase::Instances => "instances",
        Phase::Coverage => "coverage",
        Phase::Termination => "termination",
        Phase::Positivity => "positivity",
        Phase::Recheck => "recheck",
        Phase::KanFunction => "Kan: functions",
        Phase::KanPath => "Kan: paths",
        Phase::KanRecord => "Kan: records",
        Phase::KanData => "Kan: data",
        Phase::KanGlue => "Kan: Glue",
        Phase::KanUniverse => "Kan: universes",
    }
}

pub(super) fn kind_name(kind: EtaKind) -> &'static str {
    match kind {
        EtaKind::Function => "function",
        EtaKind::RecordComparison => "record comparison",
        EtaKind::MetaSplit => "meta splitting",
        EtaKind::SpineVariable => "variable in a spine",
        EtaKind::SingletonTest => "singleton test",
        EtaKind::Contraction => "contraction",
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(super) struct Place {
    pub(super) file: String,
    pub(super) line: u32,
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.file, self.line)
    }
}

/// What η cost: in its own steps, and in the work that they caused.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(super) struct EtaCost {
    pub(super) steps: u64,
    pub(super) step_nodes: u64,
    pub(super) caused_nodes: u64,
    pub(super) step_ns: u64,
    pub(super) caused_ns: u64,
    /// The `work` counter, in both together.
    pub(super) work: u64,
}

impl EtaCost {
    fn step(cell: &Cell) -> EtaCost {
        EtaCost { steps: cell.steps, step_nodes: cell.nodes, step_ns: cell.time, work: cell.work, ..EtaCost::default() }
    }

    fn caused(cell: &Cell) -> EtaCost {
        EtaCost { caused_nodes: cell.nodes, caused_ns: cell.time, work: cell.work, ..EtaCost::default() }
    }

    pub(super) fn time(&self) -> u64 {
        self.step_ns + self.caused_ns
    }
}

impl AddAssign for EtaCost {
    fn add_assign(&mut self, other: EtaCost) {
        self.steps += other.steps;
        self.step_nodes += other.step_nodes;
        self.caused_nodes += other.caused_nodes;
        self.step_ns += other.step_ns;
        self.caused_ns += other.caused_ns;
        self.work += other.work;
    }
}

#[derive(Serialize)]
pub(super) struct PhaseRow {
    pub(super) name: &'static str,
    pub(super) time_ns: u64,
    pub(super) work: u64,
}

#[derive(Serialize)]
pub(super) struct KindRow {
    pub(super) kind: &'static str,
    #[serde(flatten)]
    pub(super) eta: EtaCost,
}

#[derive(Serialize)]
pub(super) struct ModuleRow {
    pub(super) name: String,
    pub(super) file: String,
    pub(super) status: &'static str,
    pub(super) lines: u32,
    pub(super) time_ns: u64,
    pub(super) eta: EtaCost,
    pub(super) counters: Counters,
}

#[derive(Serialize)]
pub(super) struct DefinitionRow {
    pub(super) name: String,
    pub(super) module: String,
    #[serde(flatten)]
    pub(super) place: Place,
    pub(super) time_ns: u64,
    pub(super) eta: EtaCost,
    pub(super) counters: Counters,
    /// The module's place in the report, and the definition's in the module.
    #[serde(skip)]
    pub(super) key: (usize, usize),
}

#[derive(Serialize)]
pub(super) struct RecordRow {
    pub(super) name: String,
    #[serde(flatten)]
    pub(super) place: Place,
    pub(super) builtin: bool,
    /// With what was caused in the records of its fields.
    pub(super) eta: EtaCost,
    /// The first places that relied on its η rule.
    pub(super) needed_at: Vec<Place>,
    #[serde(skip)]
    pub(super) key: RecordKey,
}

/// The figures of one run. Modules, definitions and records are in order of falling time.
#[derive(Serialize)]
pub(crate) struct Profile {
    pub(super) eta_mode: &'static str,
    pub(super) status: &'static str,
    /// The processor time of the whole run.
    pub(super) time_ns: u64,
    pub(super) counters: Counters,
    pub(super) eta: EtaCost,
    pub(super) phases: Vec<PhaseRow>,
    pub(super) eta_kinds: Vec<KindRow>,
    pub(super) records: Vec<RecordRow>,
    pub(super) modules: Vec<ModuleRow>,
    pub(super) definitions: Vec<DefinitionRow>,
    pub(super) critical_path: CriticalPath,
}

/// What a cell's ancestors say of it.
#[derive(Clone, Copy, Default)]
struct Context {
    phase: Option<Phase>,
    /// The innermost η frame.
    eta: Option<Frame>,
}

impl Profile {
    pub(crate) fn new(graph: &Graph, report: &Report, mode: Eta) -> Profile {
        let names = Phase::ALL.into_iter().map(phase_name).chain(["η"]);
        let mut profile = Profile {
            eta_mode: if mode == Eta::Naive { "naive" } else { "lazy" },
            status: report.status().name(),
            time_ns: report.time.as_nanos() as u64,
            counters: report.counters(),
            eta: EtaCost::default(),
            phases: names.map(|name| PhaseRow { name, time_ns: 0, work: 0 }).collect(),
            eta_kinds: EtaKind::ALL.map(|kind| KindRow { kind: kind_name(kind), eta: EtaCost::default() }).into(),
            records: Vec::new(),
            modules: Vec::new(),
            definitions: Vec::new(),
            critical_path: CriticalPath::new(graph, report),
        };
        profile.phases[Phase::Parse as usize].time_ns = graph.load_time.as_nanos() as u64;
        let mut records = FxHashMap::default();
        for (index, module) in report.modules.iter().enumerate() {
            add_records(&mut records, module, graph.text(index));
            profile.add_module(index, module, &mut records);
        }
        profile.records = records.into_values().collect();
        profile.records.sort_by_key(|record| (Reverse(record.eta.time()), record.key.0, record.key.1));
        profile.modules.sort_by_key(|module| Reverse(module.time_ns));
        profile.definitions.sort_by_key(|definition| Reverse(definition.time_ns));
        profile
    }

    /// The time that belongs to some phase.
    pub(super) fn attributed_ns(&self) -> u64 {
        self.phases.iter().map(|phase| phase.time_ns).sum()
    }

    fn add_module(&mut self, index: usize, module: &ModuleReport, records: &mut FxHashMap<RecordKey, RecordRow>) {
        let first = self.definitions.len();
        self.definitions.extend(module.definitions.iter().enumerate().map(|(number, definition)| DefinitionRow {
            name: definition.name.clone(),
            module: module.name.clone(),
            place: Place { file: module.file.clone(), line: definition.line },
            time_ns: 0,
            eta: EtaCost::default(),
            counters: definition.counters,
            key: (index, number),
        }));
        let cells = &module.figures.cells;
        let mut contexts: Vec<Context> = Vec::with_capacity(cells.len());
        let mut module_eta = EtaCost::default();
        for cell in cells {
            let mut context = contexts.get(cell.parent as usize).copied().unwrap_or_default();
            match cell.frame {
                Frame::Phase(phase) => context.phase = Some(phase),
                Frame::Step(..) | Frame::Caused(..) => context.eta = Some(cell.frame),
                Frame::Module | Frame::Definition(_) => {}
            }
            contexts.push(context);
            let cost = self.add_cell(cell, context);
            module_eta += cost;
            if context.eta.is_some() {
                charge_records(records, cells, cell, context);
            }
            if let Some(number) = cell.definition {
                let row = &mut self.definitions[first + number as usize];
                row.time_ns += cell.time;
                row.eta += cost;
            }
        }
        self.eta += module_eta;
        self.modules.push(ModuleRow {
            name: module.name.clone(),
            file: module.file.clone(),
            status: module.status.name(),
            lines: module.lines,
            time_ns: module.time.as_nanos() as u64,
            eta: module_eta,
            counters: module.counters,
        });
    }

    /// Charges the cell to one phase and at most one kind of η, and gives η's part of it.
    fn add_cell(&mut self, cell: &Cell, context: Context) -> EtaCost {
        let phase = context.phase.map(|phase| phase as usize);
        let (row, kind, cost) = match context.eta {
            Some(Frame::Step(kind, _)) => (Some(Phase::ALL.len()), Some(kind), EtaCost::step(cell)),
            Some(Frame::Caused(kind, _)) => (phase, Some(kind), EtaCost::caused(cell)),
            _ => (phase, None, EtaCost::default()),
        };
        if let Some(row) = row {
            self.phases[row].time_ns += cell.time;
            self.phases[row].work += cell.work;
        }
        if let Some(kind) = kind {
            self.eta_kinds[kind as usize].eta += cost;
        }
        cost
    }
}

/// Charges the cell once to each record on its path.
fn charge_records(records: &mut FxHashMap<RecordKey, RecordRow>, cells: &[Cell], cell: &Cell, context: Context) {
    let path =
        std::iter::successors(Some(cell), |cell| (cell.frame != Frame::Module).then(|| &cells[cell.parent as usize]));
    let mut charged = Vec::new();
    for above in path {
        let (Frame::Step(_, Some(key)) | Frame::Caused(_, Some(key))) = above.frame else { continue };
        if let Some(record) = records.get_mut(&key).filter(|_| !charged.contains(&key)) {
            charged.push(key);
            let is_own_step = matches!(context.eta, Some(Frame::Step(_, own)) if own == Some(key));
            record.eta += if is_own_step { EtaCost::step(cell) } else { EtaCost::caused(cell) };
        }
    }
}

/// Adds the records that the module declares, and the places where it relies on any record's η rule.
fn add_records(records: &mut FxHashMap<RecordKey, RecordRow>, module: &ModuleReport, text: &str) {
    if module.figures.records.is_empty() && module.figures.needs.is_empty() {
        return;
    }
    let lines = Lines::new(text);
    let place = |offset| Place { file: module.file.clone(), line: lines.number(offset) };
    for (key, name, span) in &module.figures.records {
        let row = RecordRow {
            name: name.clone(),
            place: place(span.start),
            builtin: module.builtin,
            eta: EtaCost::default(),
            needed_at: Vec::new(),
            key: *key,
        };
        records.insert(*key, row);
    }
    for (key, spans) in &module.figures.needs {
        let Some(record) = records.get_mut(key) else { continue };
        for place in spans.iter().map(|span| place(span.start)) {
            if record.needed_at.len() < PLACES_SHOWN && !record.needed_at.contains(&place) {
                record.needed_at.push(place);
            }
        }
    }
}
