module Inlining where

open import Agda.Builtin.Nat
open import Agda.Builtin.Bool
open import Agda.Builtin.List

_∘_ : {A B C : Set} → (B → C) → (A → B) → A → C
f ∘ g = λ x → f (g x)
{-# INLINE _∘_ #-}

case_of_ : {A B : Set} → A → (A → B) → B
case x of f = f x
{-# INLINE case_of_ #-}

data Tree : Set where
  leaf : Tree
  node : (Nat → Tree) → Tree

copy : Tree → Tree
copy leaf = leaf
copy (node children) = node (copy ∘ children)

double : Nat → Nat
double n = case n of λ where
  zero → zero
  (suc m) → suc (suc (double m))
