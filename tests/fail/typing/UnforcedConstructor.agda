-- A dotted constructor splits nothing, so another pattern must force it.
module UnforcedConstructor where

open import Agda.Builtin.Nat

data Positive : Nat → Set where
  positive : (n : Nat) → Positive (suc n)

forced : (n : Nat) → Positive n → Nat
forced (.suc m) (positive .m) = m

free : Nat → Nat
free zero = zero
free (.suc m) = m -- error: pattern-mismatch
