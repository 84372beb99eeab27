-- Only the functions of an `opaque` block are sealed.
module OpaqueExtent where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

opaque
  sealed : Nat
  sealed = 1

  module Transparent where
    two = 2

_ : Transparent.two ≡ 2
_ = refl

opaque
  unfolding sealed
  _ : sealed ≡ 1
  _ = refl
