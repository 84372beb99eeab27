-- A field from an applied module is a copattern only at that module's arguments.
module AppliedFieldParameter where

open import Agda.Builtin.Nat

module Tagged (n : Nat) where
  record Box : Set where
    field item : Nat
module One = Tagged 1

box : Tagged.Box 2
One.Box.item box = 0 -- error: type-mismatch
