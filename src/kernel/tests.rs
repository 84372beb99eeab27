//! Core terms built directly, so that the second checker sees faults that the elaborator would never let through.

use std::sync::Arc;

use super::definition;
use crate::diagnostic::Span;
use crate::eval::Eval;
use crate::options::{Options, Settings};
use crate::scope::ast::{FileId, Hiding, Relevance};
use crate::stats::Stats;
use crate::syntax::symbol::Symbol;
use crate::term::Family;
use crate::term::builtin::Builtin;
use crate::term::clause::{Clause, Pattern, Tree};
use crate::term::definition::{Constructor, Data, Definition, Function, Kind, Progress, Record};
use crate::term::{Binder, Context, Def, Elim, Library, Node, Signature, Store, Term};

const IRRELEVANT: Binder = Binder::new(Hiding::Visible, Relevance::Irrelevant, Symbol::UNDERSCORE);

/// A signature with postulates `A B : Set`, `a a′ : A` and `P : A → Set`.
struct World<'a> {
    eval: Eval<'a>,
    a_type: Term,
    b_type: Term,
    a: Term,
    other_a: Term,
    family: Term,
}

fn in_world(test: impl for<'a> FnOnce(&mut World<'a>)) {
    let (options, settings, library) = (Options::default(), Settings::default(), Library::new(1));
    let (arena, constants, versions, sections) = Default::default();
    let mut stats = Stats::default();
    let sig = Signature::new(FileId(0), 0, &[], &library, &versions, &sections);
    let eval = Eval::new(Store::new(&arena, &constants, sig, &mut stats, settings.limits), &options, &settings);
    let none = Term::ERROR;
    let mut world = World { eval, a_type: none, b_type: none, a: none, other_a: none, family: none };
    [world.a_type, world.b_type] = [(); 2].map(|()| world.postulate(Term::SET));
    [world.a, world.other_a] = [(); 2].map(|()| world.postulate(world.a_type));
    let family_type = world.arrow(world.a_type, Term::SET);
    world.family = world.postulate(family_type);
    test(&mut world);
}

impl<'a> World<'a> {
    fn declare(&mut self, kind: Kind, ty: Term) -> Def {
        let (name, symbol) = (self.eval.sig.fresh_name(), Symbol::new("d"));
        self.eval.sig.declare(name, Definition::new(symbol, symbol, Span::default(), kind), ty)
    }

    fn postulate(&mut self, ty: Term) -> Term {
        let def = self.declare(Kind::Postulate, ty);
        self.eval.def(def, &[])
    }

    fn arrow(&mut self, domain: Term, codomain: Term) -> Term {
        self.eval.arrow(Binder::PLAIN, domain, codomain)
    }

    fn lambda(&mut self, body: Term) -> Term {
        self.eval.lam(Symbol::UNDERSCORE, body)
    }

    fn data(&mut self) -> (Def, Term) {
        let def = self.declare(Kind::Data(Data { parameters: 0, indices: 0, constructors: None }), Term::SET);
        (def, self.eval.def(def, &[]))
    }

    fn constructor(&mut self, owner: Def, arity: u32, ty: Term) -> Def {
        let owner = self.eval.sig.name(owner);
        self.declare(Kind::Constructor(Constructor { owner, position: 0, parameters: 0, arity, forced: vec![] }), ty)
    }

    fn verdict(&mut self, def: Def, clauses: &[Clause<'a>]) -> Result<(), String> {
        definition(&mut self.eval, def, clauses).map_err(|problem| problem.notes[0].clone())
    }

    /// The verdict on `d : ty; d = body`.
    fn defines(&mut self, ty: Term, body: Term) -> Result<(), String> {
        let def = self.declare(Kind::Function(Function::default()), ty);
        let clause = Clause { span: Span::default(), context: Context::EMPTY, patterns: vec![], body: Some(body), ty };
        self.verdict(def, &[clause])
    }

    /// The verdict on using `Q left` as `Q right`, for a new family `Q` over `ty`.
    fn converts(&mut self, ty: Term, left: Term, right: Term) -> Result<(), String> {
        let family_type = self.arrow(ty, Term::SET);
        let family = self.postulate(family_type);
        let [from, to] = [left, right].map(|index| self.eval.apply_to(family, index));
        let proof = self.postulate(from);
        self.defines(to, proof)
    }
}

#[track_caller]
fn refused(verdict: Result<(), String>, reason: &str) {
    assert!(verdict.as_ref().is_err_and(|found| found.contains(reason)), "{verdict:?}");
}

#[test]
fn a_body_must_have_the_declared_type() {
    in_world(|world| {
        assert_eq!(world.defines(world.a_type, world.a), Ok(()));
        refused(world.defines(world.b_type, world.a), "has the type");
        refused(world.converts(world.a_type, world.a, world.other_a), "has the type");
    });
}

#[test]
fn every_argument_is_checked() {
    in_world(|world| {
        let (b, over_applied) = (world.postulate(world.b_type), world.eval.apply_to(world.a, world.a));
        let misapplied = world.eval.apply_to(world.family, b);
        refused(world.defines(Term::SET, misapplied), "has the type");
        refused(world.defines(world.a_type, over_applied), "is not a function");
        let function = world.lambda(world.a);
        refused(world.defines(world.a_type, function), "more arguments");
        refused(world.defines(world.a, world.a), "is not a sort");
    });
}

#[test]
fn unfinished_and_ill_scoped_terms_are_refused() {
    in_world(|world| {
        let (meta, level, index) = (world.eval.add_meta(0), world.eval.var(0), world.eval.bound(0));
        let meta = world.eval.meta(meta, &[]);
        refused(world.defines(world.a_type, meta), "not a finished term");
        refused(world.defines(world.a_type, Term::ERROR), "not a finished term");
        refused(world.defines(world.a_type, level), "out of scope");
        refused(world.defines(world.a_type, index), "out of scope");
    });
}

#[test]
fn universes_are_predicative() {
    in_world(|world| {
        refused(world.defines(Term::SET, Term::SET), "has the type");
        let large = world.arrow(Term::SET, world.a_type);
        refused(world.defines(Term::SET, large), "has the type");
        let level_sort = world.eval.intern(Node::LevelUniv);
        let level = world.declare(Kind::Postulate, level_sort);
        let (name, level) = (world.eval.sig.name(level), world.eval.def(level, &[]));
        world.eval.sig.builtins.insert(Builtin::Level, name);
        let index = world.eval.bound(0);
        let sort = world.eval.set(index);
        let (polymorphic, omega) =
            (world.eval.pi(Binder::PLAIN, level, sort), world.eval.intern(Node::Omega(Family::Set, 0)));
        assert_eq!(world.defines(omega, polymorphic), Ok(()));
        let one = world.eval.level_constant(1);
        let set_one = world.eval.set(one);
        refused(world.defines(set_one, polymorphic), "has the type");
    });
}

#[test]
fn an_irrelevant_variable_is_usable_only_in_an_irrelevant_argument() {
    in_world(|world| {
        let (ty, index) = (world.eval.arrow(IRRELEVANT, world.a_type, world.a_type), world.eval.bound(0));
        let (identity, function) = (world.lambda(index), world.postulate(ty));
        refused(world.defines(ty, identity), "irrelevant here");
        let call = world.eval.apply_to(function, index);
        let wrapper = world.lambda(call);
        assert_eq!(world.defines(ty, wrapper), Ok(()));
        let [this, that] = [world.a, world.other_a].map(|argument| world.eval.apply_to(function, argument));
        assert_eq!(world.converts(world.a_type, this, that), Ok(()));
        let disguised = world.eval.irrelevant(world.a);
        refused(world.converts(world.a_type, disguised, world.other_a), "has the type");
    });
}

#[test]
fn only_a_record_with_eta_is_a_singleton() {
    for eta in [true, false] {
        in_world(|world| {
            let constructor = Some(world.eval.sig.fresh_name());
            let (fields, induction) = (vec![], None);
            let record = Record {
                parameters: 0,
                constructor,
                fields,
                eta,
                eta_is_declared: true,
                induction,
                pattern: false,
                recursive: false,
                unguarded: false,
            };
            let unit = world.declare(Kind::Record(record), Term::SET);
            let unit = world.eval.def(unit, &[]);
            let [this, that] = [(); 2].map(|()| world.postulate(unit));
            assert_eq!(world.converts(unit, this, that).is_ok(), eta);
        });
    }
}

#[test]
fn a_constructor_belongs_to_its_type_and_fits_in_it() {
    in_world(|world| {
        let (owner, data) = world.data();
        let (good, stray) = (world.constructor(owner, 0, data), world.constructor(owner, 0, world.a_type));
        assert_eq!(world.verdict(good, &[]), Ok(()));
        refused(world.verdict(stray, &[]), "not the constructor's own type");
        let boxing = world.arrow(Term::SET, data);
        let large = world.constructor(owner, 1, boxing);
        refused(world.verdict(large, &[]), "too large");
        let value = world.eval.con(good, &[]);
        refused(world.defines(world.a_type, value), "constructor of another type");
        let projected = world.eval.apply(world.a, &[Elim::project(good)]);
        refused(world.defines(world.a_type, projected), "does not have the field");
    });
}

#[test]
fn the_patterns_must_give_the_type_of_the_clause() {
    in_world(|world| {
        let index = world.eval.bound(0);
        let (at_index, at_a) = (world.eval.apply_to(world.family, index), world.eval.apply_to(world.family, world.a));
        let (ty, body) = (world.eval.pi(Binder::PLAIN, world.a_type, at_index), Some(world.postulate(at_a)));
        let def = world.declare(Kind::Function(Function::default()), ty);
        let context = Context::EMPTY.push(world.eval.arena, Binder::PLAIN, world.a_type);
        let clause = Clause { span: Span::default(), context, patterns: vec![Pattern::Var(0)], body, ty: at_a };
        refused(world.verdict(def, &[clause]), "has the type");
    });
}

#[test]
fn a_term_that_is_exponential_as_a_tree_is_checked_and_compared() {
    in_world(|world| {
        let endo = world.arrow(world.a_type, world.a_type);
        let binary = world.arrow(world.a_type, endo);
        let pair = world.postulate(binary);
        let tree = Some(Arc::new(Tree::Leaf { body: 0, slots: Box::default() }));
        let function = Function { tree, progress: Progress::Complete, ..Function::default() };
        let alias = world.declare(Kind::Function(function), world.a_type);
        world.eval.sig.add_body(alias, world.a);
        let [this, that] = [world.eval.def(alias, &[]), world.a]
            .map(|leaf| (0..200).fold(leaf, |term, _| world.eval.apply(pair, &[term.into(), term.into()])));
        assert_eq!(world.converts(world.a_type, this, that), Ok(()));
        assert!(world.eval.print(Context::EMPTY, this).len() < 2000);
    });
}
