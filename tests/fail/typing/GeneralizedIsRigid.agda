-- A generalised variable stands for every value.
module GeneralizedIsRigid where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

variable n : Nat

isZero : n ≡ 0
isZero = refl -- error: type-mismatch
