-- A definition is abstract by its own place, and no signature sees through `abstract`.
module AbstractDefinitionOnly where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

one : Nat
abstract one = 1

outside : one ≡ 1
outside = refl -- error: type-mismatch

abstract
  two : Nat
  two = 2
    where
      known : one ≡ 1
      known = refl

      stated : known ≡ refl -- error: type-mismatch
      stated = refl

  record Sealed : Set where
    field value : Nat

record Plain : Set where
  field value : Nat

open Sealed
open Plain

read : Sealed → Nat
read s = value s -- error: ambiguous-projection
