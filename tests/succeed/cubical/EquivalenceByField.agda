{-# OPTIONS --cubical #-}
-- The function of an equivalence may be bound to a field of a more general type.
module EquivalenceByField where

open import Agda.Primitive
open import Agda.Primitive.Cubical
open import Agda.Builtin.Sigma

postulate Invertible : ∀ {a b} {A : Set a} {B : Set b} → (A → B) → Set (a ⊔ b)

_≃_ : ∀ {a b} → Set a → Set b → Set (a ⊔ b)
A ≃ B = Σ (A → B) Invertible

{-# BUILTIN EQUIV _≃_ #-}
{-# BUILTIN EQUIVFUN fst #-}
