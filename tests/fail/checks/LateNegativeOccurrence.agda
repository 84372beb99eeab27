{-# OPTIONS --safe #-}
module LateNegativeOccurrence where

open import Agda.Builtin.Equality

data Void : Set where

module Knot (let Content : Set
                 Content = _) where
  data Box : Set where -- error: positivity
    box : Content → Box

  solve : Content ≡ (Box → Void)
  solve = refl
