-- The type of each eliminator calls the one before, at an index that a transport may move.
{-# OPTIONS --safe --cubical -WnoUnsupportedIndexedMatch #-}
module EliminatorsOfIndexedHigherTypes where

open import Agda.Builtin.Cubical.Path

data Con : Set
data Ty : Con → Set

data Con where
  ∙ ∘ : Con
  same : ∙ ≡ ∘
  _▹_ : (Γ : Con) → Ty Γ → Con

data Ty where
  base : Ty ∙
  bind : ∀ {Γ} (A : Ty Γ) → Ty (Γ ▹ A) → Ty Γ
  last : ∀ {Γ} (A : Ty Γ) → Ty (Γ ▹ A)

module _ (C : Set) (T : C → Set) (c : C) (t : T c) (extend : (γ : C) → T γ → C)
         (bind′ : ∀ {γ} (α : T γ) → T (extend γ α) → T γ) (last′ : ∀ {γ} (α : T γ) → T (extend γ α)) where
  con : Con → C
  ty : ∀ {Γ} → Ty Γ → T (con Γ)

  con ∙ = c
  con ∘ = c
  con (same i) = c
  con (Γ ▹ A) = extend (con Γ) (ty A)

  ty base = t
  ty (bind A B) = bind′ (ty A) (ty B)
  ty (last A) = last′ (ty A)
