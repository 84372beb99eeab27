//! The check of one module, from a new store to its frozen definitions.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use bumpalo::Bump;
use typed_arena::Arena;

use super::{Answer, Elab, Env, Question, block, decl};
use super::{Reliance, goals::Goals};
use crate::diagnostic::{Class, Goal, Problem, Span};
use crate::eval::Eval;
use crate::options::{Options, Settings};
use crate::scope::ast::{self, FileId};
use crate::scope::{Scopes, Snippet};
use crate::stats::{Phase, Stats};
use crate::term::{Exceeded, FrozenModule, Library, Signature, Store, Term};
use crate::unify::Solver;

pub(crate) struct Input<'a> {
    pub(crate) module: &'a ast::Module<'a>,
    pub(crate) imports: &'a [FileId],
    pub(crate) library: &'a Library,
    pub(crate) options: &'a Options,
    pub(crate) settings: &'a Settings,
    pub(crate) aim: Aim,
    pub(crate) scopes: &'a Scopes,
    pub(crate) question: Option<Question>,
}

/// What is wanted of a module that has faults.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    /// Only the faults.
    Verdict,
    /// All in it that did check, too.
    Salvage,
    /// The same, where faults have been reported already: by an earlier stage, or in an import.
    SalvageAfterFaults,
}

/// What the check of a module leaves for its importers.
pub(crate) enum Definitions {
    Accepted(crate::kernel::Accepted),
    /// Of a module with faults: what did check if that was asked for, and otherwise nothing.
    Salvaged(FrozenModule),
}

pub(crate) struct Outcome {
    /// Or the place at which a limit stopped the check.
    pub(crate) frozen: Result<Definitions, Span>,
    pub(crate) problems: Vec<Problem>,
    pub(crate) goals: Vec<Goal>,
    pub(crate) answer: Answer,
    pub(crate) trace: String,
    pub(crate) reliance: Reliance,
    /// Strings that macros have met and that are not resolved yet. If there are any, all else is void.
    pub(crate) wanted: Vec<Snippet>,
}

pub(crate) fn check_module(input: Input<'_>, stats: &mut Stats) -> Outcome {
    let Input { module, imports, library, options, settings, aim, scopes, question } = input;
    let phase = stats.enter(Phase::Elaborate);
    let (arena, versions, sections, constants) = (Bump::new(), Arena::new(), Arena::new(), Arena::new());
    let sig = Signature::new(module.file, module.names.len(), imports, library, &versions, &sections);
    let store = Store::new(&arena, &constants, sig, stats, settings.limits);
    let mut elab = Elab::new(Solver::new(Eval::new(store, options, settings)), module, Goals::new(scopes, question));
    elab.replay = Some(crate::kernel::cases::replay);
    let frozen = catch_unwind(AssertUnwindSafe(|| check_all(&mut elab, aim))).map_err(|payload| {
        let exceeded = payload.downcast::<Exceeded>().unwrap_or_else(|payload| resume_unwind(payload));
        let mut problem = exceeded.problem(elab.span);
        let name = definition_at(module.decls, elab.span).and_then(|name| module.names.get(name.index as usize));
        problem.notes.extend(name.map(|info| format!("in the definition of `{}`", info.name)));
        elab.report(problem);
        elab.span
    });
    elab.stats.leave(phase);
    let (goals, answer) = (std::mem::take(&mut elab.goals.described), std::mem::take(&mut elab.goals.answer));
    Outcome {
        reliance: elab.take_reliance(imports),
        wanted: std::mem::take(&mut elab.reflection.wanted),
        frozen,
        goals,
        answer,
        problems: std::mem::take(&mut elab.problems),
        trace: std::mem::take(&mut elab.trace.text),
    }
}

fn check_all(elab: &mut Elab<'_>, aim: Aim) -> Definitions {
    if aim == Aim::SalvageAfterFaults {
        (elab.faults, elab.block.faults) = (1, 1);
    }
    if !elab.sig.clashing_builtins.is_empty() {
        elab.report(Problem::error(
            "duplicate-builtin",
            Span::default(),
            "two imports bind one BUILTIN to different names",
        ));
    }
    if !elab.is_asked_about_import() {
        decl::check_list(elab, &mut Env::default(), elab.module.decls);
    }
    block::finish_module(elab);
    elab.answer_about_definition();
    let is_rejected = elab.problems.iter().any(|problem| problem.class != Class::Warning);
    if !is_rejected && aim != Aim::SalvageAfterFaults && (elab.faults > 0 || elab.met_ill_typed) {
        let message = "internal error: an ill-typed term was met, but nothing was reported; please report this";
        elab.report(Problem::error("internal", elab.span, message));
    }
    if elab.faults == 0 {
        match elab.kernel.finish(&mut elab.solver) {
            Ok(accepted) => return Definitions::Accepted(accepted),
            Err(problem) => elab.report(problem),
        }
    }
    if aim == Aim::Verdict {
        return Definitions::Salvaged(FrozenModule::default());
    }
    elab.unsolved_from(0).into_iter().for_each(|meta| elab.solve(meta, Term::ERROR));
    elab.freeze();
    Definitions::Salvaged(elab.sig.export())
}

/// The declaration of a module or a record's module that `place` is in.
fn definition_at<'a>(decls: &'a [ast::Decl<'a>], place: Span) -> Option<ast::QName> {
    let (mut pending, mut found) = (vec![decls], None);
    while let Some(decls) = pending.pop() {
        for decl in decls {
            let is_around = (decl.span.start..decl.span.end).contains(&place.start);
            match decl.kind {
                ast::DeclKind::Section(.., inner) | ast::DeclKind::Mutual(inner, _) => pending.push(inner),
                ast::DeclKind::Record(record) => pending.push(record.decls),
                _ => {}
            }
            found = decl::first_name(decl).filter(|_| is_around).or(found);
        }
    }
    found
}
