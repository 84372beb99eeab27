-- What was computed under `unfolding` is not known in another block.
module OpaqueAfterUse where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

opaque
  two : Nat
  two = 2

opaque
  unfolding two
  inside : two + two ≡ 4
  inside = refl

opaque
  outside : two + two ≡ 4
  outside = refl -- error: type-mismatch
