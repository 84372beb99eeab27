-- The values of a type that extend a partial element.
{-# OPTIONS --erased-cubical --safe --no-sized-types --no-guardedness #-}
module Agda.Builtin.Cubical.Sub where

open import Agda.Primitive.Cubical

{-# BUILTIN SUB Sub #-}

postulate inS : ∀ {ℓ} {A : Set ℓ} {φ : I} (x : A) → Sub A φ λ _ → x
{-# BUILTIN SUBIN inS #-}

primitive primSubOut : ∀ {ℓ} {A : Set ℓ} {φ : I} {u : Partial φ A} → Sub A φ u → A
