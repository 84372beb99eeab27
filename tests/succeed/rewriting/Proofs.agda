{-# OPTIONS --prop --rewriting --confluence-check #-}
-- A proof in a left side matches any other, and causes no overlap.
module Proofs where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

postulate
  P : Prop
  p q : P
  A : Set
  a : A
  f : P → A → A
  at-p : ∀ x → f p x ≡ x
  at-a : ∀ r → f r a ≡ a
{-# REWRITE at-p at-a #-}

_ : ∀ {x} → f q x ≡ x
_ = refl
