{-# OPTIONS --safe --cubical --guardedness #-}
-- A record that a match reveals after a copattern does not guard.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module GuardAfterLateMatch where

open import Aux.Absurd

record R : Set where
  coinductive
  field f : Σ R λ _ → ⊥
open R
record All : Set₁ where
  field get : (X : Set) → Eq R X → X
open All
ab : {A : Set} → ⊥ → A
ab ()
eqv : R ≃ (Σ R λ _ → ⊥)
eqv .fst = f
eqv .snd .equiv-proof y = ab (snd y)
inh : All -- error: termination
inh .get _ rfl .f = inh .get _ (toEq (ua eqv))
boom : ⊥
boom = inh .get R rfl .f .snd
