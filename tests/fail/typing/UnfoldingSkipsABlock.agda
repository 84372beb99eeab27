module UnfoldingSkipsABlock where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

opaque
  first : Nat
  first = 1

between = 0

opaque
  second : Nat
  second = 2

opaque
  unfolding first
  third : Nat
  third = 3

opaque
  unfolding third
  seen : first + third ≡ 4
  seen = refl
  unseen : second ≡ 2
  unseen = refl -- error: type-mismatch
