{-# OPTIONS --cubical --safe --guardedness #-}
-- A record that only a match reveals does not guard.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module GuardInRevealedRecord where

open import Aux.Absurd
open import Aux.Turning
record R : Set where
  coinductive
  field f : Σ R λ _ → ⊥
open R
record Box (X : Set) : Set where
  field unbox : X
open Box
ab : {A : Set} → ⊥ → A
ab ()
eqv : R ≃ (Σ R λ _ → ⊥)
eqv .fst = f
eqv .snd .equiv-proof y = ab (snd y)
inh : (X : Set) → Eq R X → Box X -- error: termination
inh _ rfl .unbox .f = inh _ (toEq (ua eqv)) .unbox
boom : ⊥
boom = inh R rfl .unbox .f .snd
