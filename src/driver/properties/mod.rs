//! The paper's lemmas, as properties of generated programs.

mod generate;

use std::num::NonZeroUsize;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config as Runs, RngSeed};

use self::generate::{Faults, PRELUDE, Program, program};
use super::{Config, ModuleReport, Status};
use crate::diagnostic::Severity;
use crate::options::{Elaboration, Eta, Order, Settings};

/// `PROPTEST_CASES` asks for a longer run.
fn runs() -> Runs {
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { Runs::default().cases } else { 100 };
    Runs { cases, max_shrink_iters: 300, rng_seed: RngSeed::Fixed(2016), failure_persistence: None, ..Runs::default() }
}

fn programs(faults: Faults) -> impl Strategy<Value = Program> {
    proptest::collection::vec(any::<u8>(), 0..300).prop_map(move |tape| program(&tape, faults))
}

fn eager() -> Settings {
    Settings { audit_metas: true, ..Settings::default() }
}

fn paper() -> Settings {
    Settings { elaboration: Elaboration::Paper, ..eager() }
}

fn check(settings: Settings, declarations: &str) -> ModuleReport {
    let text = format!("module Case where{PRELUDE}{declarations}");
    let config = Config { settings, ..Config::new() }.no_libraries().jobs(NonZeroUsize::MIN).text("Case.agda", text);
    config.check().expect("the run starts").module("Case").expect("the module is reported").clone()
}

fn define(name: &str, ty: &str, term: &str) -> String {
    format!("{name} : {ty}\n{name} = {term}\n")
}

fn error_codes(report: &ModuleReport) -> Vec<&str> {
    let errors = report.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    errors.map(|error| error.code).collect()
}

#[test]
fn a_term_whose_type_turns_out_wrong_is_never_let_go() {
    let term = "λ x → choose Nat (Pair Bool Nat) true zero (fold _ (λ y → y) (true , the Unit x) zero)";
    assert_eq!(error_codes(&check(eager(), &define("t", "Unit → Nat", term))), ["type-mismatch"]);
}

proptest! {
    #![proptest_config(runs())]

    #[test]
    fn a_program_without_holes_is_accepted_exactly_if_it_is_well_typed(case in programs(Faults::Some)) {
        for settings in [eager(), paper()] {
            let report = check(settings, &define("t", &case.ty, &case.term));
            let expected = if case.is_well_typed { Status::Ok } else { Status::Rejected };
            prop_assert_eq!(report.status, expected, "{:?}", report.diagnostics);
        }
    }

    #[test]
    fn holes_in_a_well_typed_program_are_at_worst_unsolved(case in programs(Faults::None)) {
        for settings in [eager(), paper()] {
            let report = check(settings, &define("t", &case.ty, &case.with_holes));
            prop_assert!(error_codes(&report).iter().all(|code| code.starts_with("unsolved")), "{:?}", report.diagnostics);
        }
    }

    #[test]
    fn if_the_constraints_are_solved_the_result_equals_the_input(case in programs(Faults::None)) {
        let Program { ty, term, with_holes, .. } = &case;
        let inferred = define("t", ty, with_holes);
        for settings in [eager(), paper()] {
            if check(settings.clone(), &inferred).status == Status::Ok {
                let report = check(settings, &(inferred.clone() + &define("same", &format!("Eq {ty} t {term}"), "refl")));
                prop_assert_eq!(report.status, Status::Ok, "{:?}", report.diagnostics);
            }
        }
    }

    /// The audit has the kernel type the result, every meta's solution in its own context, and both sides
    /// of every stuck equation, with the unsolved metas as constants. While the domains of two dependent function types
    /// wait to be equal, it checks scope only.
    #[test]
    fn terms_solutions_and_constraints_are_well_typed_whatever_the_input(case in programs(Faults::Some)) {
        for settings in [eager(), paper()] {
            let report = check(settings, &define("t", &case.ty, &case.with_holes));
            let is_ours = |code: &&str| ["recheck", "internal", "limit"].contains(code);
            prop_assert!(!error_codes(&report).iter().any(is_ours), "{:?}", report.diagnostics);
        }
    }

    #[test]
    fn elaboration_visits_each_subterm_once_and_makes_linearly_many_constraints(case in programs(Faults::Some)) {
        let [before, after] = ["", &define("t", &case.ty, &case.with_holes)].map(|text| check(paper(), text).counters);
        let words = format!("{} {}", case.ty, case.with_holes).split(' ').count() as u64;
        for (counter, factor) in [("expressions", 2), ("metas", 8), ("postponed", 8)] {
            let made = (after - before).get(counter).expect("a counter");
            prop_assert!(made <= factor * words, "{} {} for {} words", made, counter, words);
        }
    }

    #[test]
    fn no_mode_and_no_order_of_solving_changes_the_verdict(case in programs(Faults::Some), seed in any::<u64>()) {
        let text = define("t", &case.ty, &case.with_holes);
        let expected = check(eager(), &text).status;
        let variants = [
            paper(),
            Settings { order: Order::Shuffled(seed), ..eager() },
            Settings { order: Order::Shuffled(seed), ..paper() },
            Settings { eta: Eta::Naive, eta_budget: u64::MAX, ..eager() },
            Settings { whnf_cache: false, lazy_unfolding: false, ..eager() },
        ];
        for settings in variants {
            let report = check(settings.clone(), &text);
            prop_assert_eq!(report.status, expected, "{:?}\n{:?}", settings, report.diagnostics);
        }
    }
}

/// Keeps the properties above from passing for want of interesting programs.
#[test]
fn the_generator_reaches_every_outcome() {
    let mut runner = proptest::test_runner::TestRunner::new(runs());
    let (mut inferred, mut stuck, mut ill_typed) = (0, 0, 0);
    for _ in 0..200 {
        let case = programs(Faults::Some).new_tree(&mut runner).expect("a program").current();
        let status = check(eager(), &define("t", &case.ty, &case.with_holes)).status;
        inferred += u32::from(status == Status::Ok && case.with_holes != case.term);
        stuck += u32::from(status == Status::Rejected && case.is_well_typed);
        ill_typed += u32::from(!case.is_well_typed);
    }
    assert!(inferred >= 20 && stuck >= 10 && ill_typed >= 20, "{inferred} {stuck} {ill_typed}");
}
