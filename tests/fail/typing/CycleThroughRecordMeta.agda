-- Splitting a record meta does not hide a cycle.
module CycleThroughRecordMeta where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.Equality

postulate solve : (p : Σ Nat λ _ → Nat) → p ≡ (suc (p .snd) , p .fst) → Set

Test : Set
Test = solve _ refl -- error: type-mismatch
