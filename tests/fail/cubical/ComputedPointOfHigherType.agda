{-# OPTIONS --cubical --safe #-}
-- A split on a computed value of a higher type has no boundary to check.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module ComputedPointOfHigherType where

open import Aux.Absurd
data Im (g : Nat → Seg) : Seg → Set where
  im : (n : Nat) → Im g (g n)
f : ∀ g x → Im g x → Bool → Bool -- error: recheck
f g _ (im n) true = true
f g l _ false = true
f g r _ false = false
f g (seg i) _ false = true
boom : ⊥
boom = tf λ i → f (λ _ → seg i) (seg i) (im 0) false
