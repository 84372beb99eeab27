//! What a macro can do to the machine.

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
