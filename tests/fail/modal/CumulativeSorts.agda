{-# OPTIONS --cumulativity --prop #-}
-- The order on universes goes one way, and only where a position allows it.
module CumulativeSorts where

open import Agda.Primitive
open import Agda.Builtin.Nat

lowered : Set₁ → Set
lowered A = A -- error: type-mismatch

itself : Set
itself = Set -- error: type-mismatch

apart : ∀ a b → Set a → Set b
apart _ _ A = A -- error: type-mismatch

bounded : Setω → Set₅
bounded A = A -- error: type-mismatch

narrower : (Set → Set) → Set₁ → Set
narrower F = F -- error: type-mismatch

proposition : Prop
proposition = Nat -- error: type-mismatch

unknown : (F : Set₂ → Set) → F Set → F Set₁
unknown _ x = x -- error: type-mismatch

data Small : Set where
  small : Set → Small -- error: sort-too-large
