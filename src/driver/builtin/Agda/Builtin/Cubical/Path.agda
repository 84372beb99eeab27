-- Paths in a constant type, as an equality.
{-# OPTIONS --erased-cubical --safe --no-sized-types --no-guardedness #-}
module Agda.Builtin.Cubical.Path where

open import Agda.Primitive.Cubical public using (PathP)

infix 4 _≡_
_≡_ : ∀ {ℓ} {A : Set ℓ} → A → A → Set ℓ
_≡_ {_} {A} = PathP λ i → A
{-# BUILTIN PATH _≡_ #-}
