-- A type with others glued to it along equivalences, from which univalence follows.
{-# OPTIONS --cubical --safe --no-sized-types --no-guardedness #-}
module Agda.Builtin.Cubical.Glue where

open import Agda.Primitive.Cubical
open import Agda.Builtin.Cubical.Equiv public

primitive primGlue : ∀ {ℓ ℓ'} (A : Set ℓ) {φ : I} (T : Partial φ (Set ℓ')) → PartialP φ (λ o → T o ≃ A) → Set ℓ'

primitive
  prim^unglue : ∀ {ℓ ℓ'} {A : Set ℓ} {φ : I} {T : Partial φ (Set ℓ')} {e : PartialP φ λ o → T o ≃ A} →
    primGlue A T e → A
  prim^glue : ∀ {ℓ ℓ'} {A : Set ℓ} {φ : I} {T : Partial φ (Set ℓ')} {e : PartialP φ λ o → T o ≃ A} →
    PartialP φ T → A → primGlue A T e
