{-# OPTIONS -W error --allow-unsolved-metas #-}
module UninferredParts where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

variable x : _ -- error: cant-generalize-over-sorts

postulate
  P : {A : Set} → A → Set
  p : P x

abstract
  one = 1 -- error: missing-type-signature-for-opaque

copy : Nat → Nat
copy zero = zero
copy (suc n) = suc (copy n)

near : copy _ ≡ 10
near = refl

far : copy _ ≡ 100
far = refl -- error: inversion-depth-reached
