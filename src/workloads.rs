//! Workloads on single layers, for the benchmarks in `benches/`. They are no part of the promised API.

use std::sync::Arc;

use bumpalo::Bump;
use typed_arena::Arena;

use crate::diagnostic::Span;
use crate::eval::Eval;
use crate::options::{Options, Settings};
use crate::scope::ast::FileId;
use crate::stats::Stats;
use crate::syntax::symbol::Symbol;
use crate::term::clause::Tree;
use crate::term::definition::{Definition, Function, Kind, Progress};
use crate::term::{Binder, Context, Def, Library, Signature, Store, Term};
use crate::unify::{Solver, Unifier, Usage};

fn with_solver<T>(work: impl FnOnce(&mut Solver<'_>) -> T) -> T {
    let (library, options, settings, mut stats) =
        (Library::new(1), Options::default(), Settings::default(), Stats::default());
    let (arena, versions, sections, constants) = (Bump::new(), Arena::new(), Arena::new(), Arena::new());
    let sig = Signature::new(FileId(0), &[], &library, &versions, &sections);
    let store = Store::new(&arena, &constants, sig, &mut stats, settings.limits, 0);
    work(&mut Solver::new(Eval::new(store, &options, &settings)))
}

/// `f : Set → Set`, with `f x = body` if there is a body over level 0.
fn function(solver: &mut Solver<'_>, body: Option<Term>) -> Def {
    let tree = Tree::Intro(1, Box::new(Tree::Leaf { body: 0, slots: Box::new([0]) }));
    let defined = Function { tree: Some(Arc::new(tree)), progress: Progress::Complete, ..Function::default() };
    let kind = if body.is_some() { Kind::Function(defined) } else { Kind::Postulate };
    let definition = Definition::new(Symbol::UNDERSCORE, Symbol::UNDERSCORE, Span::default(), kind);
    let (name, ty) = (solver.eval().sig.fresh_name(), solver.eval().arrow(Binder::PLAIN, Term::SET, Term::SET));
    let def = solver.eval().sig.declare(name, definition, ty);
    solver.eval().sig.add_body(def, body.unwrap_or(Term::SET));
    def
}

/// Builds a tower of applications twice, the second time from nodes that exist. Returns whether they are one handle.
pub fn intern(height: u32) -> bool {
    with_solver(|solver| {
        let (former, base) = (function(solver, None), solver.eval().var(0));
        let mut tower = || (0..height).fold(base, |below, _| solver.eval().def(former, &[below.into()]));
        tower() == tower()
    })
}

/// Reduces the last of a chain of functions that each call the one before. Returns whether it gives its argument.
pub fn whnf(length: u32) -> bool {
    with_solver(|solver| {
        let variable = solver.eval().var(0);
        let call = (0..length).fold(variable, |body, _| {
            let def = function(solver, Some(body));
            solver.eval().def(def, &[variable.into()])
        });
        solver.eval().whnf(call) == variable
    })
}

/// Unifies a function type that has a meta for each domain with one that has none. Returns whether all are solved.
pub fn unify(arity: u32) -> bool {
    with_solver(|solver| {
        let context = Context::EMPTY.push(solver.view().arena, Binder::PLAIN, Term::SET);
        let (former, base) = (function(solver, None), solver.eval().var(0));
        let (mut flexible, mut rigid, mut domain) = (base, base, base);
        for _ in 0..arity {
            let hole = solver.hole(context, Term::SET, Usage::default());
            domain = solver.eval().def(former, &[domain.into()]);
            (flexible, rigid) =
                (solver.eval().arrow(Binder::PLAIN, hole, flexible), solver.eval().arrow(Binder::PLAIN, domain, rigid));
        }
        matches!(solver.unify(context, Term::SET, flexible, rigid), Ok(None)) && solver.eval().zonk(flexible) == rigid
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_workload_gets_its_answer() {
        assert!(super::intern(100) && super::whnf(100) && super::unify(100));
    }
}
