-- A record declared without η does not equal its expansion.
module NoEtaEquality where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

record Box : Set where
  no-eta-equality
  constructor box
  field item : Nat

expand : (b : Box) → b ≡ box (Box.item b)
expand b = refl -- error: type-mismatch
