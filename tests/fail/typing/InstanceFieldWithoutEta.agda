-- The instance fields of a record without η are not searched.
module InstanceFieldWithoutEta where

open import Agda.Builtin.Nat

postulate
  Key : Set
  turn : {{_ : Key}} → Nat

record Safe : Set where
  no-eta-equality
  field {{key}} : Key

outside : Safe → Nat
outside _ = turn -- error: no-instance
