-- Metas that a later declaration may solve.
module OpenMetas where

open import Agda.Primitive
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

variable ℓ : _

postulate Any : Set ℓ

record Fixed : Set where
  answer : Nat
  answer = _

  module Later where
    known : answer ≡ 3
    known = refl
