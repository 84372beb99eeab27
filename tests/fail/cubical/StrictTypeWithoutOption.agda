{-# OPTIONS --cubical-compatible --safe #-}
-- A module without --two-level can infer `SSet` from the interval, and cubical code can import it.
module StrictTypeWithoutOption where

open import Agda.Primitive.Cubical
open import Agda.Builtin.Equality

mutual
  Strict = _
  _ : Strict
  _ = IsOne i1

carry : {A : Set₁} (P : A → Strict) {x y : A} → x ≡ y → P x → P y
carry P refl v = v -- error: split-sort
