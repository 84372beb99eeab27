-- Abstraction must leave the goal well formed.
module IllTypedWith where

open import Agda.Builtin.Nat

postulate
  Sized : Nat → Set
  width : Nat
  row : Sized width
  Full : ∀ n → Sized n → Set

full : Full width row
full with width
... | n = _ -- error: ill-typed-with
