-- A binder's pattern must be of a record.
module RefutableBinder where

open import Agda.Builtin.Nat

pred : Nat → Nat
pred = λ (suc n) → n -- error: refutable-pattern
