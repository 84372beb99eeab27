//! Termination and positivity, as judged from the trees and from nothing else.

use super::Plan::{Body, Case, Give, Open, Take};
use super::{in_world, refused, with_options};
use crate::options::Options;
use crate::term::attribute::{Induction, Occurrence};

const LOOPS: &str = "may not terminate";
const NEGATIVE: &str = "not strictly positive";

#[test]
fn a_call_must_descend() {
    in_world(|world| {
        let mut recurs =
            |call| world.defines("Nat -> A", Take(1, &Case(0, &[("zero", Body("a")), ("suc", Body(call))])));
        assert_eq!(recurs("f $1"), Ok(()));
        for call in ["f $0", "f (suc $1)", "f (suc $0)"] {
            refused(recurs(call), LOOPS);
        }
        refused(world.has_type("f", "Void"), LOOPS);
    });
}

#[test]
fn blocks_that_mention_each_other_are_judged_together() {
    in_world(|world| {
        world.function("ping", "Void", Body("pong"));
        let first = world.take_block();
        world.function("pong", "Void", Body("ping"));
        let second = world.take_block();
        let problems = world.kernel.admit(&mut world.eval, vec![first, second]);
        assert_eq!(Vec::from_iter(problems.iter().map(|problem| problem.code)), ["termination"]);
    });
}

#[test]
fn size_and_height_are_not_mixed() {
    for (back, terminates) in [("f (pair $1 zero)", true), ("f (pair $1 $1)", false)] {
        in_world(|world| {
            let shrink = Case(1, &[("zero", Body("a")), ("suc", Body("g (pair $3 $2)"))]);
            world.function("f", "Pair -> A", Take(1, &Open(0, &["left", "right"], &shrink)));
            world.function("g", "Pair -> A", Take(1, &Body("h a ($0 right)")));
            world.function("h", "A -> Nat -> A", Take(2, &Body(back)));
            assert_eq!(world.admit().is_ok(), terminates);
        });
    }
}

#[test]
fn a_constructor_without_its_argument_is_not_small() {
    in_world(|world| {
        world.function("f", "Nat -> A", Take(1, &Case(0, &[("zero", Body("a")), ("suc", Body("g suc $1"))])));
        world.function("g", "(Nat -> Nat) -> Nat -> A", Take(2, &Body("f ($0 $1)")));
        refused(world.admit(), LOOPS);
    });
}

#[test]
fn only_a_coinductive_field_guards_a_call() {
    for (induction, call, terminates) in [
        (Induction::Coinductive, "f", true),
        (Induction::Coinductive, "f next", false),
        (Induction::Inductive, "f", false),
    ] {
        with_options(Options { guardedness: true, ..Options::default() }, |world| {
            world.record("R", ("c", "R -> R"), &[("next", "R -> R")]);
            world.change_record("R", |it| it.induction = Some(induction));
            assert_eq!(world.admit(), Ok(()));
            assert_eq!(world.defines("R", Give(&[("next", Body(call))])).is_ok(), terminates);
        });
    }
}

#[test]
fn a_type_occurs_in_itself_only_strictly_positively() {
    in_world(|world| {
        world.function("Not", "Set -> Set", Take(1, &Body("$0 -> Void")));
        world.change("Not", |it| it.occurrences = vec![Occurrence::StrictlyPositive]);
        world.data("Wrap", 1, "Set -> Set", &[("wrap", "(X : Set) -> Not X -> Wrap X")]);
        world.postulate("Unknown", "Set -> Set");
        world.data("D", 0, "Set", &[("c", "(A -> D) -> D")]);
        assert_eq!(world.admit(), Ok(()));
        for argument in ["D -> A", "(D -> A) -> A", "Not D", "Wrap D", "Unknown D"] {
            world.data("D", 0, "Set", &[("c", &format!("({argument}) -> D"))]);
            refused(world.admit(), NEGATIVE);
        }
    });
}
