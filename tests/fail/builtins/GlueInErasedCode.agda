{-# OPTIONS --erased-cubical #-}
-- `Glue` cannot run.
module GlueInErasedCode where

open import Agda.Primitive
open import Agda.Primitive.Cubical
open import Agda.Builtin.Cubical.Equiv

primitive
  primGlue : ∀ {a b} (A : Set a) {φ : I} (T : Partial φ (Set b)) → PartialP φ (λ o → T o ≃ A) → Set b -- error: bad-builtin
