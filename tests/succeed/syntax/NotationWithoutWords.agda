-- Such a notation competes with every application in its scope, so there can be none.
module NotationWithoutWords where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

apply : (Nat → Nat) → Nat
apply f = f 1

module Binding where
  at-one = apply
  syntax at-one (λ x → body) = x body

  alone = at-one

computed : Binding.alone suc ≡ 2
computed = refl
