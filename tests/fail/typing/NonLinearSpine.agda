-- A meta applied to one variable twice has no unique solution.
module NonLinearSpine where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

postulate solve : (f : Nat → Nat → Nat) → (∀ n → f n n ≡ n) → Set

Test : Set
Test = solve _ λ n → refl -- error: unsolved-meta
