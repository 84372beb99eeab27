//! Takes one module through parsing, scope checking and type checking.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, OnceLock};

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::unit::Unit;
use super::{Config, DefinitionReport, Graph, ModuleReport, Observer, Report, Stage, Status, report, schedule};
use crate::diagnostic::{Class, Problem, Span};
use crate::options::Warnings;
use crate::scope::ast::FileId;
use crate::scope::{self, Interface};
use crate::stats::{Figures, Phase, Stats, clock};
use crate::syntax::source::{self, Lines};
use crate::syntax::{self, literate};
use crate::{elab, term};

/// One run over a graph, and all that it has accepted.
pub(crate) struct Checker<'a> {
    graph: &'a Graph,
    config: &'a Config,
    library: term::Library,
    /// Set when, and only when, a module is accepted.
    interfaces: Vec<OnceLock<Arc<Interface>>>,
}

#[derive(Default)]
struct Findings {
    warnings: Warnings,
    problems: Vec<Problem>,
    trace: String,
    no_eta_found: Vec<String>,
}

impl Findings {
    /// Takes one stage's problems. An error after an unsupported feature may be due to it, and so proves nothing.
    fn add(&mut self, problems: Vec<Problem>) {
        let unsupported = problems.iter().filter(|problem| problem.class == Class::Unsupported);
        let horizon = unsupported.map(|problem| problem.span.start).min().unwrap_or(u32::MAX);
        let is_sure = |problem: &Problem| problem.class != Class::Error || problem.span.start < horizon;
        self.problems.extend(problems.into_iter().filter(is_sure).filter_map(|problem| self.warnings.judge(problem)));
    }
}

impl<'a> Checker<'a> {
    pub(crate) fn new(graph: &'a Graph, config: &'a Config) -> Checker<'a> {
        let count = graph.units.len();
        Checker { graph, config, library: term::Library::new(count), interfaces: vec![OnceLock::new(); count] }
    }

    pub(crate) fn run(&mut self, observer: &mut dyn Observer) -> Report {
        let started = clock::processor_time(clock::Of::Process);
        let jobs = self.config.jobs.map(usize::from);
        let modules = schedule::run(&self.graph.units, jobs, observer, &|id| self.check(id));
        let time = self.graph.load_time + clock::processor_time(clock::Of::Process).saturating_sub(started);
        Report { modules, warnings: self.graph.warnings.clone(), time }
    }

    fn check(&self, id: FileId) -> ModuleReport {
        let unit = &self.graph.units[id.0 as usize];
        let started = clock::processor_time(clock::Of::Thread);
        let mut stats = Stats::new(self.config.detail);
        let mut findings = Findings { warnings: unit.options.warnings, ..Findings::default() };
        findings.problems.extend(unit.problems.iter().filter_map(|problem| findings.warnings.judge(problem.clone())));
        let stages = AssertUnwindSafe(|| self.run_stages(id, unit, &mut stats, &mut findings));
        if let Err(payload) = panic::catch_unwind(stages) {
            findings.problems.push(*internal_error(&*payload));
        }
        let time = clock::processor_time(clock::Of::Thread).saturating_sub(started);
        let Findings { problems, trace, no_eta_found, .. } = findings;

        let status = match Status::of(&problems) {
            Status::Ok if self.interfaces[id.0 as usize].get().is_none() => Status::Blocked,
            status => status,
        };
        let figures = stats.finish(time);
        ModuleReport {
            name: unit.name.clone(),
            file: unit.file.clone(),
            builtin: unit.is_builtin(),
            lines: source::line_count(&unit.text),
            status,
            diagnostics: report::locate(problems, &unit.file, &unit.text),
            counters: figures.counts,
            definitions: definition_reports(&figures, &unit.text),
            time,
            figures,
            trace,
            no_eta_found,
        }
    }

    /// Goes as far as the module allows, and publishes it if nothing is wrong.
    fn run_stages(&self, id: FileId, unit: &Unit, stats: &mut Stats, findings: &mut Findings) {
        let settings = &self.config.settings;
        let Some(imports) = self.accepted_imports(unit) else { return };
        if !unit.is_readable || unit.problems.iter().any(|problem| problem.class == Class::Unsupported) {
            return;
        }

        // Each phase lasts until the next begins, and the last until the figures are taken.
        let _ = stats.enter(Phase::Parse);
        let code = literate::code(&unit.text, unit.format);
        // Both syntax trees take about this much. One chunk wastes none of the pages that a smaller one would touch.
        let arena = Bump::with_capacity((32 * code.len()).min(64 << 20));
        let file = match syntax::parse(&code, &arena, &settings.limits) {
            Ok(file) if Status::of(&findings.problems) == Status::Ok => file,
            Ok(_) => return,
            Err(problems) => return findings.add(problems),
        };

        let _ = stats.enter(Phase::Scope);
        let request = scope::Request {
            id,
            name: &unit.name,
            options: &unit.options,
            limits: &settings.limits,
            imports: &|name| imports.get(name).map(|&interface| interface.clone()),
        };
        let resolved = scope::resolve(&file, &request, &arena);
        findings.add(resolved.problems);
        if Status::of(&findings.problems) != Status::Ok {
            return;
        }

        if !settings.no_eta.is_empty() {
            let names = resolved.module.names.iter().map(|info| format!("{}.{}", info.module, info.name));
            findings.no_eta_found = names.filter(|name| settings.no_eta.contains(name)).collect();
        }

        if self.config.stage == Stage::Types {
            let _ = stats.enter(Phase::Elaborate);
            let input = elab::Input {
                module: &resolved.module,
                imports: &unit.imports,
                library: &self.library,
                options: &unit.options,
                settings,
            };
            let outcome = elab::check_module(input, stats);
            findings.add(outcome.problems);
            findings.trace = outcome.trace;
            if Status::of(&findings.problems) != Status::Ok {
                return;
            }
            self.library.publish(id, outcome.frozen);
        }
        _ = self.interfaces[id.0 as usize].set(Arc::new(resolved.interface));
    }

    /// `None` if one of the unit's imports failed.
    fn accepted_imports(&self, unit: &Unit) -> Option<FxHashMap<&str, &Arc<Interface>>> {
        let accepted = |index: usize| Some((self.graph.units[index].name.as_str(), self.interfaces[index].get()?));
        unit.imports.iter().map(|id| accepted(id.0 as usize)).collect()
    }
}

fn definition_reports(figures: &Figures, text: &str) -> Vec<DefinitionReport> {
    if figures.definitions.is_empty() {
        return Vec::new();
    }
    let lines = Lines::new(text);
    let reports = figures.definitions.iter().map(|definition| DefinitionReport {
        name: definition.name.clone(),
        line: lines.number(definition.place.start),
        counters: definition.counts,
    });
    reports.collect()
}

fn internal_error(payload: &(dyn Any + Send)) -> Box<Problem> {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    Problem::error("internal", Span::default(), format!("internal error: {}", text.unwrap_or("a panic")))
        .note("this is a fault in bantam, and the module is not checked; please report it, with this file")
}
