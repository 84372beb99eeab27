-- Universes are not cumulative.
module LevelTooSmall where

open import Agda.Primitive

raise : ∀ {a b} → Set a → Set (a ⊔ b)
raise A = A -- error: type-mismatch
