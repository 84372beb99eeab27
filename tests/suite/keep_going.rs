//! `--keep-going`: importers are checked against what is left of a module that failed.

use crate::harness::{Folder, text};

const HEAD: &str = "open import Agda.Builtin.Nat\nopen import Agda.Builtin.Bool\nopen import Agda.Builtin.Equality\n";

/// The statuses of a module with this definition of `bad`, and of importers that are right and wrong about it.
fn statuses(bad: &str, flags: &[&str]) -> (Vec<String>, Vec<String>) {
    let low = format!("{HEAD}bad : Nat\n{bad}\n\ntwo : Nat\ntwo = 2\n");
    let right = format!("{HEAD}open import Low public\nn : Nat\nn = bad + two\n_ : two ≡ 2\n_ = refl\n");
    let wrong = format!("{HEAD}open import Right\nb : Bool\nb = bad\n_ : two ≡ 3\n_ = refl\n");
    let folder = Folder::with(&[("Low.agda", &low), ("Right.agda", &right), ("Wrong.agda", &wrong)]);
    let run = folder.check(&[flags, &["--max-steps=5000", "Wrong.agda"]].concat());
    let modules = run.records("module").into_iter().filter(|module| module["builtin"] == false);
    let errors = run.errors().into_iter().filter(|error| !error.starts_with("Low"));
    (modules.map(|module| text(&module["status"]).to_owned()).collect(), errors.collect())
}

#[test]
fn an_importer_reports_its_own_errors_whatever_failed_below() {
    let looping = "bad = 0 where\n  {-# TERMINATING #-}\n  f : Nat → Nat\n  f n = f (suc n)\n  p : f 0 ≡ 0\n  p = refl";
    for (bad, status) in [
        ("bad = true", "rejected"),
        ("bad = _", "rejected"),
        ("bad = bad", "rejected"),
        ("bad = nowhere", "rejected"),
        ("bad = ( → )", "rejected"),
        ("", "rejected"),
        ("bad = 0\nopen import Nowhere", "rejected"),
        ("bad = 0\nopen import Agda.Builtin.Cubical.Id", "unsupported"),
        (looping, "limit"),
    ] {
        let (statuses, errors) = statuses(bad, &["--keep-going"]);
        assert_eq!(statuses, [status, "blocked", "rejected"], "{bad}");
        assert_eq!(errors, ["Wrong.agda:6:5 type-mismatch", "Wrong.agda:8:5 type-mismatch"], "{bad}");
    }
}

#[test]
fn without_the_flag_importers_are_not_checked() {
    assert_eq!(statuses("bad = true", &[]), (vec!["rejected".into(), "blocked".into(), "blocked".into()], vec![]));
}

#[test]
fn what_a_fault_may_have_caused_is_not_the_importers_error() {
    let low = format!("{HEAD}bad : Nat\nbad = true\nlost : (\nlost = 1\n");
    let high = format!("{HEAD}open import Low\n_ : bad ≡ 7\n_ = refl\nn : Nat\nn = lost\n");
    let run = Folder::with(&[("Low.agda", &low), ("High.agda", &high)]).check(&["--keep-going", "High.agda"]);
    assert_eq!((run.status, run.errors()), (1, vec!["Low.agda:7:1 parse-error".to_owned()]));
    assert_eq!(run.records("module").last().expect("a module")["status"], "blocked");
}

#[test]
fn a_level_that_is_too_high_stays_the_error() {
    let source = "open import Agda.Primitive\nabove : {l : Level} → Set l → Level\nabove {l} _ = lsuc (lsuc l)\n\
        postulate Huge : Set (above Set4294967293)\nSame : Set (lsuc (above Set4294967293))\nSame = Huge\n";
    let run = Folder::with(&[("M.agda", source)]).check(&["--keep-going", "M.agda"]);
    assert_eq!((run.status, run.errors()), (1, vec!["M.agda:6:8 level-overflow".to_owned()]));
}
