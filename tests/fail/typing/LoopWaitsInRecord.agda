-- A function that waits for a meta in a record's module is still checked for termination.
module LoopWaitsInRecord where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

record Fixed : Set where
  Number : Set -- error: termination
  Number = _

  loop : Number → Nat
  loop zero = loop zero
  loop (suc n) = n

  module Between where
    one = 1

  known : Number ≡ Nat
  known = refl
