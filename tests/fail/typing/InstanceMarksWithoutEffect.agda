-- `instance` makes no instance of a `variable`, nor of the fields of a block that it surrounds.
module InstanceMarksWithoutEffect where

open import Agda.Builtin.Nat

postulate
  P : Nat → Set
  Q : {{Nat}} → Set

variable
  {{i}} : Nat
  instance h : Nat

postulate
  own    : P i → Q -- error: no-instance
  taken  : P i
  hidden : P h

asInstance = taken {{1}}
asHidden   = hidden {1}

record R : Set₁ where
  instance
    field n : Nat
  field q : Q -- error: no-instance
