-- The last rule settles the overlap of the other two.
{-# OPTIONS --rewriting --confluence-check #-}
module GloballyConfluent where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

postulate
  A : Set
  a : A
  f g : A → A
  left : ∀ x → f (g x) ≡ f x
  right : g a ≡ a
  both : f (g a) ≡ f a
{-# REWRITE both left right #-}
