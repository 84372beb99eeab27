-- Instance fields are found through other fields, and in a record's own module.
module InstanceFields where

open import Agda.Builtin.Nat

postulate
  Key : Set
  turn : {{_ : Key}} → Nat

record Ring : Set where
  field {{key}} : Key

record Pocket : Set where
  field ring : Ring

deep : Pocket → Nat
deep _ = turn

record Safe : Set where
  no-eta-equality
  field {{key}} : Key

  inside : Nat
  inside = turn
