-- What was computed inside `abstract` is not known outside.
module AbstractAfterUse where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

abstract
  two : Nat
  two = 2

  inside : two + two ≡ 4
  inside = refl

outside : two + two ≡ 4
outside = refl -- error: type-mismatch
