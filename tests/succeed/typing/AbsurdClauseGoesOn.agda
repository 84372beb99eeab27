-- A clause with an absurd pattern can have steps and local definitions, and still needs no right-hand side.
module AbsurdClauseGoesOn where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

data ⊥ : Set where

named : ⊥ → Nat
named () module Local where
  three : Nat
  three = 3

outside : ⊥ → Nat
outside = Local.three

rewritten : (n : Nat) → n ≡ 0 → ⊥ → Nat
rewritten n proof () rewrite proof

inverted : ⊥ → Nat
inverted empty with () ← empty with 1
... | _
