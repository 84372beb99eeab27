-- A constructor from an applied module builds only the type at that module's arguments.
module AppliedConstructorBuilds where

open import Agda.Builtin.Nat

module Tagged (n : Nat) where
  data Tag : Set where
    tag : Tag

module _ (m : Nat) where
  open Tagged m

  other : Tagged.Tag 2
  other = tag -- error: type-mismatch
