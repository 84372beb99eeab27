-- The two reducts of `f a` differ, and no other rule settles the overlap.
{-# OPTIONS --rewriting --confluence-check #-}
module MissingRule where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

postulate
  A : Set
  a b : A
  f h : A → A
  outer : f a ≡ h a
  inner : a ≡ b
{-# REWRITE outer #-}
{-# REWRITE inner #-} -- error: not-confluent
