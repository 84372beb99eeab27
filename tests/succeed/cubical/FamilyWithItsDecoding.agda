-- A function that matches on a family at general indices moves no field, so the fields may name it.
{-# OPTIONS --safe --cubical #-}
module FamilyWithItsDecoding where
open import Agda.Builtin.Cubical.Path

module _ (Context : Set) (Type : Context → Set) (grow : Context → Context) (up : ∀ {Γ} → Type Γ → Type (grow Γ)) where
  data Term (Δ : Context) : Context → Set
  typeOf : ∀ {Δ Γ} → Term Δ Γ → Type Γ

  data Term Δ where
    constant : ∀ {Γ} → Type Γ → Term Δ Γ
    both : ∀ {Γ} (t u : Term Δ Γ) → typeOf t ≡ typeOf u → Term Δ (grow Γ)

  typeOf (constant A) = A
  typeOf (both t _ _) = up (typeOf t)
