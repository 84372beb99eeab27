-- A meta cannot use a variable that is bound after it.
module MetaOutOfScope where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

postulate solve : (m : Nat) → (∀ n → m ≡ n) → Set

Test : Set
Test = solve _ λ n → refl -- error: type-mismatch
