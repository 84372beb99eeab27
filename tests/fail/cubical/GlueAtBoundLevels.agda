{-# OPTIONS --safe --cubical #-}
-- Levels that a λ binds are not the parameters of its definition.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module GlueAtBoundLevels where

open import Aux.Absurd

Copy : ∀ {a} b → Set a → Set b
Copy b A = primGlue {ℓ' = b} A {φ = i0} isOneEmpty isOneEmpty
record Resizing : Setω where
  field copy : (a b : Level) (A : Set a) → A → Copy b A
resizing : (a b : Level) → Resizing -- error: recheck
resizing _ _ = record { copy = λ a b A x → prim^glue {ℓ = a} {ℓ' = b} {φ = i0} isOneEmpty x }
small : Copy lzero Set
small = Resizing.copy (resizing lzero lzero) _ lzero Set Bool
