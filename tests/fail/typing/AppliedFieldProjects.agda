-- A field from an applied module projects only from the type at that module's arguments.
module AppliedFieldProjects where

open import Agda.Builtin.Nat

module Tagged (n : Nat) where
  record Box : Set where
    field item : Nat
open Tagged 1

read : Tagged.Box 2 → Nat
read box = box .Box.item -- error: type-mismatch
