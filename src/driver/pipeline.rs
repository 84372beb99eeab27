//! Takes one module through parsing, scope checking and type checking.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::findings::{Findings, Standing};
use super::snippets::{Extended, MOST_ROUNDS};
use super::unit::Unit;
use super::{Config, Graph, ModuleReport, Observer, Report, Stage, Status, report, schedule};
use crate::diagnostic::{Class, Problem, Span};
use crate::elab::{Answer, Question};
use crate::limits::{Exceeded, LAST_NAME, memory};
use crate::options::Eta;
use crate::scope::{self, Index, Interface, Scopes, Snippet, Source};
use crate::stats::{Detail, Figures, Phase, Stats, clock};
use crate::syntax::source;
use crate::syntax::{self, literate};
use crate::term::FrozenModule;
use crate::{elab, term};

/// Each limit that `--keep-going` steps over costs another pass over the module.
const MOST_ABANDONED: usize = 8;

/// How many times its budget a declaration may take under naive η, to finish lazily what it has begun.
const ETA_OVERRUN: u64 = 10;

/// One run over a graph, and all that it has accepted.
pub(crate) struct Checker<'a> {
    graph: &'a Graph,
    config: &'a Config,
    published: Published,
}

/// What the modules that are done offer their importers.
pub(super) struct Published {
    pub(super) library: term::Library,
    /// By place in the graph. Without `--keep-going`, only an accepted module has one.
    exports: Vec<OnceLock<Export>>,
}

#[derive(Clone)]
pub(super) struct Export {
    pub(super) interface: Arc<Interface>,
    definitions: Arc<FrozenModule>,
    standing: Standing,
}

/// Checks modules against what is published.
#[derive(Clone, Copy)]
pub(super) struct Pipeline<'a> {
    pub(super) graph: &'a Graph,
    pub(super) config: &'a Config,
    pub(super) published: &'a Published,
}

pub(super) struct Checked {
    pub(super) report: ModuleReport,
    pub(super) export: Option<Export>,
    pub(super) answer: Answer,
}

type Imports<'a> = FxHashMap<&'a str, &'a Export>;

/// Why a pass over a module exports nothing.
enum Stop {
    Failed,
    /// Type checking passed a limit at this place.
    Limit(Span),
    /// Macros want these strings resolved, the first of them at this place.
    Wants(Span, Vec<Snippet>),
}

/// What the passes over a module so far have learnt.
#[derive(Default)]
struct Lessons {
    /// Places at which a limit was passed. The types and bodies around them are left out.
    abandoned: Vec<Span>,
    snippets: Vec<Snippet>,
}

impl Published {
    pub(super) fn new(places: usize, ids: usize) -> Published {
        Published { library: term::Library::new(ids), exports: vec![OnceLock::new(); places] }
    }
}

impl Export {
    pub(super) fn is_same_to_importers(&self, other: &Export) -> bool {
        let Export { interface, definitions, standing } = self;
        *standing == other.standing
            && interface.is_same(&other.interface)
            && definitions.is_same_to_importers(&other.definitions)
    }
}

impl<'a> Checker<'a> {
    pub(crate) fn new(graph: &'a Graph, config: &'a Config) -> Checker<'a> {
        Checker { graph, config, published: Published::new(graph.units.len(), graph.units.len()) }
    }

    pub(crate) fn run(&mut self, observer: &mut dyn Observer) -> Report {
        let pipeline = Pipeline { graph: self.graph, config: self.config, published: &self.published };
        pipeline.run(self.config.jobs.map(usize::from), observer, &|place| {
            let Checked { report, export, .. } = pipeline.check(&self.graph.units[place], None);
            export.into_iter().for_each(|export| pipeline.publish(place, export));
            report
        })
    }
}

impl Pipeline<'_> {
    /// Calls `settle` on the place of each module, after those of its imports. `jobs` is as for [`schedule::run`].
    pub(super) fn run(
        &self,
        jobs: Option<usize>,
        observer: &mut dyn Observer,
        settle: &(dyn Fn(usize) -> ModuleReport + Sync),
    ) -> Report {
        let started = clock::processor_time(clock::Of::Process);
        let modules = schedule::run(&self.graph.units, jobs, observer, &|place| settle(place.0 as usize));
        let time = self.graph.load_time + clock::processor_time(clock::Of::Process).saturating_sub(started);
        let time = time.saturating_sub(modules.iter().map(|module| module.figures.metering_time).sum());
        Report { modules, warnings: self.graph.warnings.clone(), time }
    }

    pub(super) fn publish(&self, place: usize, export: Export) {
        self.published.library.publish(self.graph.units[place].id, export.definitions.clone());
        _ = self.published.exports[place].set(export);
    }

    /// The unit is one of the graph, perhaps with another text.
    pub(super) fn check(&self, unit: &Unit, question: Option<Question>) -> Checked {
        if self.has_eta_budget() { self.measure_naively(unit, question) } else { self.check_once(unit, question) }
    }

    fn has_eta_budget(&self) -> bool {
        let settings = &self.config.settings;
        settings.eta == Eta::Naive && settings.eta_budget < settings.limits.steps
    }

    /// Naive η gives the figures, and lazy η the verdict and the definitions. The budget leaves metas half expanded, and
    /// a macro or a lossy step can tell an expanded term from the one that was written, in an importer too.
    fn measure_naively(&self, unit: &Unit, question: Option<Question>) -> Checked {
        let mut config = self.config.clone();
        let overrun = config.settings.eta_budget.saturating_mul(ETA_OVERRUN).saturating_add(1);
        config.settings.limits.steps = overrun.min(config.settings.limits.steps);
        let naive = Pipeline { config: &config, ..*self }.check_once(unit, question).report;
        (config.settings.eta, config.settings.limits) = (Eta::Lazy, self.config.settings.limits);
        config.detail = Detail::Totals;
        let lazy = Pipeline { config: &config, ..*self }.check_once(unit, question);
        let ModuleReport { counters, definitions, digest, time, mut figures, trace, .. } = naive;
        figures.metering_time += lazy.report.time;
        Checked { report: ModuleReport { counters, definitions, digest, time, figures, trace, ..lazy.report }, ..lazy }
    }

    fn check_once(&self, unit: &Unit, question: Option<Question>) -> Checked {
        let started = clock::processor_time(clock::Of::Thread);
        let mut stats = Stats::new(self.config.detail);
        let mut findings = Findings::new(unit.options.warnings, &unit.problems);
        let stages = || self.run_stages(unit, question, &mut stats, &mut findings);
        let export = memory::stoppable(stages).unwrap_or_else(|payload| {
            let exceeded =
                payload.downcast_ref::<Exceeded>().map(|&exceeded| stopped_before_types(exceeded, &unit.text));
            findings.add(vec![*exceeded.unwrap_or_else(|| internal_error(&*payload))]);
            None
        });
        let time = clock::processor_time(clock::Of::Thread).saturating_sub(started);
        let Findings { problems, removals, goals, answer, trace, no_eta_found, early, .. } = findings;

        let is_accepted = export.as_ref().is_some_and(|export| export.standing == Standing::Accepted);
        let status = match Status::of(&problems) {
            Status::Ok if !is_accepted => Status::Blocked,
            status => status,
        };
        let mut figures = stats.finish(time);
        // While a module is being edited, an estimate of the definitions that did check is better than none.
        if self.config.estimates() && (self.config.editing || matches!(status, Status::Ok | Status::Blocked)) {
            figures.take_tolls(self.metered(unit));
        }
        let report = ModuleReport {
            goals,
            name: unit.name.clone(),
            file: unit.file.clone(),
            builtin: unit.is_builtin(),
            lines: source::line_count(&unit.text),
            status,
            diagnostics: report::locate(problems, &early, &unit.file, &unit.text),
            counters: figures.counts,
            definitions: report::definitions(&figures, &unit.text),
            digest: (self.config.detail != Detail::Totals).then(|| super::digest::of_module(&unit.text)).flatten(),
            time,
            figures,
            trace,
            removals,
            no_eta_found,
        };
        Checked { report, export, answer }
    }

    /// Takes a module through its stages again, with the meter running.
    fn metered(&self, unit: &Unit) -> Figures {
        let started = clock::processor_time(clock::Of::Thread);
        let (mut stats, mut findings) = (Stats::new(Detail::Tolls), Findings::new(unit.options.warnings, &[]));
        // A fault here has no bearing on the verdict: the estimate is then of the part before it.
        _ = memory::stoppable(|| self.run_stages(unit, None, &mut stats, &mut findings));
        let metering_time = clock::processor_time(clock::Of::Thread).saturating_sub(started);
        Figures { metering_time, ..stats.finish(metering_time) }
    }

    /// Goes as far as the module allows, and exports it if nothing is wrong or the run keeps going.
    fn run_stages(
        &self,
        unit: &Unit,
        question: Option<Question>,
        stats: &mut Stats,
        findings: &mut Findings,
    ) -> Option<Export> {
        let imports = self.imports_of(unit).filter(|_| unit.is_readable)?;
        findings.imports = imports.values().map(|export| export.standing).max().unwrap_or_default();
        let (mut lessons, mut rounds) = (Lessons::default(), 0);
        let before = findings.problems.len();
        let (interface, definitions) = loop {
            match self.pass(unit, question, &imports, &lessons, stats, findings) {
                Ok(parts) => break parts,
                Err(Stop::Wants(_, snippets)) if rounds < MOST_ROUNDS => {
                    rounds += 1;
                    lessons.snippets.extend(snippets);
                    if lessons.abandoned.is_empty() {
                        findings.go_back_to(before);
                    }
                }
                Err(Stop::Wants(place, _)) => {
                    let mut problem = Problem::limit(place, "", "");
                    problem.message = format!("a macro reads more than {MOST_ROUNDS} strings one after another");
                    findings.add(vec![*problem]);
                    return None;
                }
                // It may get a second try, with the memory to itself, so it must export nothing yet.
                Err(_) if memory::has_stopped() => return None,
                Err(Stop::Limit(_)) if self.has_eta_budget() => return None,
                Err(Stop::Limit(place))
                    if self.config.keep_going
                        && lessons.abandoned.len() < MOST_ABANDONED
                        && !lessons.abandoned.contains(&place) =>
                {
                    lessons.abandoned.push(place);
                    findings.start_over();
                }
                Err(_) => return None,
            }
        };
        let own = match Status::of(&findings.problems) {
            _ if interface.is_incomplete() => Standing::Incomplete,
            Status::Ok => Standing::Accepted,
            _ => Standing::Failed,
        };
        let standing = own.max(findings.imports);
        Some(Export { interface: Arc::new(interface), definitions: Arc::new(definitions), standing })
    }

    fn pass(
        &self,
        unit: &Unit,
        question: Option<Question>,
        imports: &Imports<'_>,
        Lessons { abandoned, snippets }: &Lessons,
        stats: &mut Stats,
        findings: &mut Findings,
    ) -> Result<(Interface, FrozenModule), Stop> {
        let settings = &self.config.settings;
        // A later pass finds nothing new before it comes to the types.
        let end_stage = |findings: &mut Findings| match abandoned.is_empty()
            && !self.config.editing
            && findings.close_if_failed()
        {
            true if !self.config.keep_going => Err(Stop::Failed),
            _ => Ok(()),
        };
        if unit.problems.iter().any(|problem| problem.class == Class::Unsupported) {
            end_stage(findings)?;
        }

        // Each phase lasts until the next begins, and the last until the figures are taken.
        let _ = stats.enter(Phase::Parse);
        LAST_NAME.set(None);
        let code = literate::code(&unit.text, unit.format);
        // Both syntax trees take about this much. One chunk wastes none of the pages that a smaller one would touch.
        let room = (32 * code.len()).min(64 << 20);
        let arena = Bump::with_capacity(if room > 4 << 20 { room.min(memory::limit().0 / 8) } else { room });
        let extended = Extended::new(&code, snippets);
        let (file, problems) = syntax::parse_extended(&extended.text, &extended.places, &arena, &settings.limits);
        findings.add(problems);
        end_stage(findings)?;

        let _ = stats.enter(Phase::Scope);
        let request = scope::Request {
            id: unit.id,
            name: &unit.name,
            options: &unit.options,
            limits: &settings.limits,
            imports: &|name| imports.get(name).map(|export| export.interface.clone()),
            has_failed_import: findings.imports != Standing::Accepted,
            abandoned,
            snippets,
            lists_copies: stats.is_metering(),
        };
        let file = file.ok_or(Stop::Failed)?;
        if self.config.stage != Stage::Types {
            let resolved = Source::new(&file, &request, &arena).finish();
            findings.add(resolved.problems);
            end_stage(findings)?;
            return Ok((resolved.interface, FrozenModule::default()));
        }

        let aim = match self.config.keep_going {
            _ if Status::of(&findings.problems) != Status::Ok || request.has_failed_import => {
                elab::Aim::SalvageAfterFaults
            }
            true => elab::Aim::Salvage,
            false => elab::Aim::Verdict,
        };
        let input = elab::Input {
            file: &file,
            request: &request,
            syntax: &arena,
            imports: &Vec::from_iter(unit.imports.iter().map(|place| self.graph.units[place.0 as usize].id)),
            library: &self.published.library,
            question,
            settings,
            aim,
        };
        let mut outcome = elab::check_module(input, stats);
        LAST_NAME.set(None);
        if !outcome.wanted.is_empty() {
            return Err(Stop::Wants(extended.in_module(outcome.wanted[0].site), outcome.wanted));
        }
        let resolved = outcome.resolved;
        if !settings.no_eta.is_empty() {
            let names = resolved.names.iter().map(|info| format!("{}.{}", info.module, info.name));
            findings.no_eta_found = names.filter(|name| settings.no_eta.contains(name)).collect();
        }
        outcome.problems.iter_mut().for_each(|problem| problem.span = extended.in_module(problem.span));
        outcome.goals.iter_mut().for_each(|goal| goal.span = extended.in_module(goal.span));
        if let Some(horizon) = resolved.horizon.filter(|_| !self.config.editing) {
            outcome.problems.retain(|problem| problem.class != Class::Error || problem.span.start < horizon);
            outcome.goals.retain(|goal| goal.span.start < horizon);
        }
        findings.add(resolved.problems);
        if !self.config.editing {
            findings.put_faults_first();
        }
        findings.add(outcome.problems);
        findings.add_goals(outcome.goals);
        (findings.trace, findings.answer) = (outcome.trace, outcome.answer);
        let is_flawless = Status::of(&findings.problems) == Status::Ok && !request.has_failed_import;
        let definitions = match outcome.frozen.map_err(|place| Stop::Limit(extended.in_module(place)))? {
            elab::Definitions::Accepted(accepted) => accepted.into_module(),
            elab::Definitions::Salvaged(salvaged) => {
                assert!(!is_flawless, "only the kernel can accept a module");
                salvaged
            }
        };
        // What is left of a module with faults may not show all that it needs.
        if is_flawless {
            let (removals, problems) = super::unused::find(&resolved.openings, &outcome.reliance);
            if self.config.lists_removals { findings.removals = removals } else { findings.add(problems) }
        }
        end_stage(findings)?;
        Ok((resolved.interface, definitions))
    }

    /// Resolves the unit's names again, for an editor. Both parts are empty if that cannot be done.
    pub(super) fn index(&self, unit: &Unit) -> (Index, Arc<Scopes>) {
        let (code, arena, limits) =
            (literate::code(&unit.text, unit.format), Bump::new(), &self.config.settings.limits);
        let Some(file) = syntax::parse(&code, &arena, limits).0 else { return Default::default() };
        let imports = self.imports_of(unit).unwrap_or_default();
        let request = scope::Request {
            id: unit.id,
            name: &unit.name,
            options: &unit.options,
            limits,
            imports: &|name| imports.get(name).map(|export| export.interface.clone()),
            has_failed_import: true,
            abandoned: &[],
            snippets: &[],
            lists_copies: false,
        };
        Source::new(&file, &request, &arena).index(&code)
    }

    /// `None` if one of the unit's imports exports nothing.
    fn imports_of(&self, unit: &Unit) -> Option<Imports<'_>> {
        let export = |index: usize| Some((self.graph.units[index].name.as_str(), self.published.exports[index].get()?));
        unit.imports.iter().map(|id| export(id.0 as usize)).collect()
    }
}

fn stopped_before_types(exceeded: Exceeded, text: &str) -> Box<Problem> {
    match LAST_NAME.take().and_then(|span| Some((span, text.get(span.start as usize..span.end as usize)?))) {
        Some((span, name)) => exceeded.problem(span).note(format!("in or after the definition of `{name}`")),
        None => exceeded.problem(Span::default()),
    }
}

fn internal_error(payload: &(dyn Any + Send)) -> Box<Problem> {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    Problem::error("internal", Span::default(), format!("internal error: {}", text.unwrap_or("a panic")))
        .note("this is a fault in bantam, and the module is not checked; please report it, with this file")
}
