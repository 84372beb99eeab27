-- A constructor from an applied module matches only at that module's arguments.
module AppliedConstructorParameter where

open import Agda.Builtin.Nat

module Tagged (n : Nat) where
  data Tag : Set where
    tag : Tag
open Tagged 1

size : Tagged.Tag 2 → Nat
size tag = 0 -- error: type-mismatch
