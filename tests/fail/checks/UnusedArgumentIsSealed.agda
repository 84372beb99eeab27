module UnusedArgumentIsSealed where

open import Agda.Builtin.Nat
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

abstract
  ignore : Bool → Nat → Bool
  ignore true _ = false
  ignore false _ = true

same : (b : Bool) → ignore b 0 ≡ ignore b 1
same b = refl -- error: type-mismatch
