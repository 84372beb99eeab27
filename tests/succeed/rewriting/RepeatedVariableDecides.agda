{-# OPTIONS --rewriting #-}
-- A rule whose repeated variable meets two different values does not wait for a meta further right.
module RepeatedVariableDecides where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Nat

postulate
  Box : Set → Set
  wrap : {A : Set} → A → Box A
  chain : (A B : Set) → Box A → (A → Box B) → Box B
  idle : {A : Set} {x : Box A} → chain A A x wrap ≡ x
  some : Box Nat
{-# REWRITE idle #-}

_ : chain Nat Bool some _ ≡ chain Nat Bool some λ _ → wrap true
_ = refl
