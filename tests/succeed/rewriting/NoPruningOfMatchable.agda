{-# OPTIONS --rewriting #-}
-- A solution can use a rule to take a postulate's call apart, so such an argument of a meta is not pruned.
module NoPruningOfMatchable where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Nat

postulate
  Box : Set
  wrap : Nat → Box
  size : Box → Nat
  size-wrap : ∀ n → size (wrap n) ≡ 1
{-# REWRITE size-wrap #-}

mutual
  measure : Box → Nat
  measure = _

  first : ∀ n → measure (wrap n) ≡ 1
  first n = refl

  second : ∀ b → measure b ≡ size b
  second b = refl
