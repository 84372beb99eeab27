module NotationWithoutWords where

open import Agda.Builtin.Nat

postulate
  at-one : (Nat → Nat) → Nat

syntax at-one (λ x → body) = x body

next : Nat
next = suc zero -- error: ambiguous-parse
