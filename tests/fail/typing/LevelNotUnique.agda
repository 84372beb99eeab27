-- A maximum does not determine its parts.
module LevelNotUnique where

open import Agda.Primitive

postulate Join : ∀ {a b} → Set (a ⊔ b)

One : Set₁
One = Join -- error: unsolved-meta
