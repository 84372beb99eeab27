//! Takes one module through parsing, scope checking and type checking.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, OnceLock};

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::findings::{Findings, Standing};
use super::unit::Unit;
use super::{Config, Graph, ModuleReport, Observer, Report, Stage, Status, report, schedule};
use crate::diagnostic::{Class, Problem, Span};
use crate::limits::{Exceeded, memory};
use crate::scope::ast::FileId;
use crate::scope::{self, Interface};
use crate::stats::{Detail, Figures, Phase, Stats, clock};
use crate::syntax::source;
use crate::syntax::{self, literate};
use crate::{elab, term};

/// Each limit that `--keep-going` steps over costs another pass over the module.
const MOST_ABANDONED: usize = 8;

/// One run over a graph, and all that it has accepted.
pub(crate) struct Checker<'a> {
    graph: &'a Graph,
    config: &'a Config,
    library: term::Library,
    /// Without `--keep-going`, only an accepted module has one.
    exports: Vec<OnceLock<Export>>,
}

/// What a module offers its importers. Its definitions are in the library.
#[derive(Clone)]
struct Export {
    interface: Arc<Interface>,
    standing: Standing,
}

type Imports<'a> = FxHashMap<&'a str, &'a Export>;

/// Why a pass over a module exports nothing.
enum Stop {
    Failed,
    /// Type checking passed a limit at this place.
    Limit(Span),
}

impl<'a> Checker<'a> {
    pub(crate) fn new(graph: &'a Graph, config: &'a Config) -> Checker<'a> {
        let count = graph.units.len();
        Checker { graph, config, library: term::Library::new(count), exports: vec![OnceLock::new(); count] }
    }

    pub(crate) fn run(&mut self, observer: &mut dyn Observer) -> Report {
        let started = clock::processor_time(clock::Of::Process);
        let jobs = self.config.jobs.map(usize::from);
        let modules = schedule::run(&self.graph.units, jobs, observer, &|id| self.check(id));
        let time = self.graph.load_time + clock::processor_time(clock::Of::Process).saturating_sub(started);
        let time = time.saturating_sub(modules.iter().map(|module| module.figures.metering_time).sum());
        Report { modules, warnings: self.graph.warnings.clone(), time }
    }

    fn check(&self, id: FileId) -> ModuleReport {
        let unit = &self.graph.units[id.0 as usize];
        let started = clock::processor_time(clock::Of::Thread);
        let mut stats = Stats::new(self.config.detail);
        let mut findings = Findings::new(unit.options.warnings, &unit.problems);
        let stages = AssertUnwindSafe(|| self.run_stages(id, unit, &mut stats, &mut findings));
        if let Err(payload) = panic::catch_unwind(stages) {
            let exceeded = payload.downcast_ref::<Exceeded>().map(|exceeded| exceeded.problem(Span::default()));
            findings.add(vec![*exceeded.unwrap_or_else(|| internal_error(&*payload))]);
        }
        let time = clock::processor_time(clock::Of::Thread).saturating_sub(started);
        let Findings { problems, trace, no_eta_found, .. } = findings;

        let is_accepted = self.exports[id.0 as usize].get().is_some_and(|export| export.standing == Standing::Accepted);
        let status = match Status::of(&problems) {
            Status::Ok if !is_accepted => Status::Blocked,
            status => status,
        };
        let mut figures = stats.finish(time);
        if self.config.estimates() && matches!(status, Status::Ok | Status::Blocked) {
            figures.take_tolls(self.metered(id, unit));
        }
        ModuleReport {
            name: unit.name.clone(),
            file: unit.file.clone(),
            builtin: unit.is_builtin(),
            lines: source::line_count(&unit.text),
            status,
            diagnostics: report::locate(problems, &unit.file, &unit.text),
            counters: figures.counts,
            definitions: report::definitions(&figures, &unit.text),
            digest: (self.config.detail != Detail::Totals).then(|| super::digest::of_module(&unit.text)).flatten(),
            time,
            figures,
            trace,
            no_eta_found,
        }
    }

    /// Takes a module through its stages again, with the meter running. What it exports the first time stands.
    fn metered(&self, id: FileId, unit: &Unit) -> Figures {
        let started = clock::processor_time(clock::Of::Thread);
        let (mut stats, mut findings) = (Stats::new(Detail::Tolls), Findings::new(unit.options.warnings, &[]));
        // A fault here has no bearing on the verdict: the estimate is then of the part before it.
        _ = panic::catch_unwind(AssertUnwindSafe(|| self.run_stages(id, unit, &mut stats, &mut findings)));
        let metering_time = clock::processor_time(clock::Of::Thread).saturating_sub(started);
        Figures { metering_time, ..stats.finish(metering_time) }
    }

    /// Goes as far as the module allows, and exports it if nothing is wrong or the run keeps going.
    fn run_stages(&self, id: FileId, unit: &Unit, stats: &mut Stats, findings: &mut Findings) {
        let Some(imports) = self.imports_of(unit).filter(|_| unit.is_readable) else { return };
        findings.imports = imports.values().map(|export| export.standing).max().unwrap_or_default();
        let mut abandoned = Vec::new();
        let interface = loop {
            match self.pass(id, &imports, &abandoned, stats, findings) {
                Ok(interface) => break interface,
                // It may get a second try, with the memory to itself, so it must export nothing yet.
                Err(_) if memory::has_stopped() => return,
                Err(Stop::Limit(place))
                    if self.config.keep_going && abandoned.len() < MOST_ABANDONED && !abandoned.contains(&place) =>
                {
                    abandoned.push(place);
                    findings.start_over();
                }
                Err(_) => return,
            }
        };
        let own = match Status::of(&findings.problems) {
            _ if interface.is_incomplete() => Standing::Incomplete,
            Status::Ok => Standing::Accepted,
            _ => Standing::Failed,
        };
        _ = self.exports[id.0 as usize]
            .set(Export { interface: Arc::new(interface), standing: own.max(findings.imports) });
    }

    /// Checks the module without the types and bodies around the `abandoned` places, and publishes its definitions.
    fn pass(
        &self,
        id: FileId,
        imports: &Imports<'_>,
        abandoned: &[Span],
        stats: &mut Stats,
        findings: &mut Findings,
    ) -> Result<Interface, Stop> {
        let (unit, settings) = (&self.graph.units[id.0 as usize], &self.config.settings);
        // A later pass finds nothing new before it comes to the types.
        let end_stage = |findings: &mut Findings| match abandoned.is_empty() && findings.close_if_failed() {
            true if !self.config.keep_going => Err(Stop::Failed),
            _ => Ok(()),
        };
        if unit.problems.iter().any(|problem| problem.class == Class::Unsupported) {
            end_stage(findings)?;
        }

        // Each phase lasts until the next begins, and the last until the figures are taken.
        let _ = stats.enter(Phase::Parse);
        let code = literate::code(&unit.text, unit.format);
        // Both syntax trees take about this much. One chunk wastes none of the pages that a smaller one would touch.
        let arena = Bump::with_capacity((32 * code.len()).min(64 << 20));
        let (file, problems) = syntax::parse(&code, &arena, &settings.limits);
        findings.add(problems);
        end_stage(findings)?;

        let _ = stats.enter(Phase::Scope);
        let request = scope::Request {
            id,
            name: &unit.name,
            options: &unit.options,
            limits: &settings.limits,
            imports: &|name| imports.get(name).map(|export| export.interface.clone()),
            has_failed_import: findings.imports != Standing::Accepted,
            abandoned,
            lists_copies: stats.is_metering(),
        };
        let resolved = scope::resolve(&file.ok_or(Stop::Failed)?, &request, &arena);
        findings.add(resolved.problems);
        end_stage(findings)?;

        if !settings.no_eta.is_empty() {
            let names = resolved.module.names.iter().map(|info| format!("{}.{}", info.module, info.name));
            findings.no_eta_found = names.filter(|name| settings.no_eta.contains(name)).collect();
        }

        if self.config.stage == Stage::Types {
            let _ = stats.enter(Phase::Elaborate);
            let aim = match self.config.keep_going {
                false => elab::Aim::Verdict,
                true if Status::of(&findings.problems) == Status::Ok && !request.has_failed_import => {
                    elab::Aim::Salvage
                }
                true => elab::Aim::SalvageAfterFaults,
            };
            let input = elab::Input {
                module: &resolved.module,
                imports: &unit.imports,
                library: &self.library,
                options: &unit.options,
                settings,
                aim,
            };
            let outcome = elab::check_module(input, stats);
            findings.add(outcome.problems);
            findings.trace = outcome.trace;
            let frozen = outcome.frozen.map_err(Stop::Limit)?;
            end_stage(findings)?;
            self.library.publish(id, frozen);
        }
        Ok(resolved.interface)
    }

    /// `None` if one of the unit's imports exports nothing.
    fn imports_of(&self, unit: &Unit) -> Option<Imports<'_>> {
        let export = |index: usize| Some((self.graph.units[index].name.as_str(), self.exports[index].get()?));
        unit.imports.iter().map(|id| export(id.0 as usize)).collect()
    }
}

fn internal_error(payload: &(dyn Any + Send)) -> Box<Problem> {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    Problem::error("internal", Span::default(), format!("internal error: {}", text.unwrap_or("a panic")))
        .note("this is a fault in bantam, and the module is not checked; please report it, with this file")
}
