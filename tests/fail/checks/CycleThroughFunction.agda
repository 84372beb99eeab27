module CycleThroughFunction where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

data ⊥ : Set where

cycle : (f : Nat → Nat) {n : Nat} → n ≡ suc (f n) → ⊥
cycle f () -- error: not-empty
