-- A dot pattern must be the value that matching forces.
module WrongDotPattern where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

only : (n : Nat) → n ≡ 1 → Nat
only .2 refl = 0 -- error: type-mismatch
