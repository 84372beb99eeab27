//! What a macro can do to the machine: run for ever, and run other programs.

use crate::harness::Folder;

const HEADER: &str = "module M where
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Reflection
open import Agda.Builtin.Reflection.External
open import Agda.Builtin.Sigma
open import Agda.Builtin.String
open import Agda.Builtin.Unit
";

#[test]
fn a_macro_that_loops_meets_the_limit() {
    let body = "{-# TERMINATING #-}\nloop : ⊤ → TC ⊤\nloop _ = bindTC (returnTC tt) loop\nunquoteDecl = loop tt\n";
    let run = Folder::with(&[("M.agda", &format!("{HEADER}{body}"))]).check(&["--max-steps=200000", "M.agda"]);
    assert_eq!(run.status, 4, "{:?}", run.errors());
}

#[cfg(unix)]
#[test]
fn a_program_runs_only_with_the_option_and_the_users_trust() {
    let body = r#"macro
  echo : Term → TC ⊤
  echo hole = bindTC (execTC "cat" [] "hello") λ result → bindTC (quoteTC result) (unify hole)
_ : echo ≡ _,_ {B = λ _ → Σ String λ _ → String} 0 ("hello" , "")
_ = refl
"#;
    let check = |options: &str, trusted: &str| {
        let text = format!("{options}{HEADER}{body}");
        Folder::with(&[("M.agda", &text), ("agda-dir/executables", trusted)]).check(&["M.agda"])
    };
    let allowed = "{-# OPTIONS --allow-exec #-}\n";
    assert_eq!(check(allowed, "/bin/cat\n").errors(), Vec::<String>::new());
    assert!(check(allowed, "").stdout.contains("is not trusted"));
    assert!(check("", "/bin/cat\n").stdout.contains("--allow-exec"));
}
