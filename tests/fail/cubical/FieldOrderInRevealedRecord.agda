{-# OPTIONS --safe --cubical #-}
-- In a record that a match reveals, no field comes before another.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module FieldOrderInRevealedRecord where

open import Aux.Absurd
open import Aux.Turning

Two : Set
Two = Σ Nat λ _ → Nat
swap : Two ≃ Two
swap = invertible (λ (a , b) → b , a) (λ (a , b) → b , a) (λ _ → refl) (λ _ → refl) λ _ → refl
grow : (X : Set) → Eq Two X → X -- error: termination
grow _ rfl .fst = 0
grow _ rfl .snd = suc (grow Two (toEq (ua swap)) .fst)
