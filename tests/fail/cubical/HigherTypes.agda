{-# OPTIONS --cubical --safe #-}
-- Higher types are not taken apart as if their constructors differed, and functions of them are total.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module HigherTypes where

open import Aux.Cubes

data Segment : Set where
  left right : Segment
  between : left ≡ right

partial : Segment → Bool
partial left = true -- error: missing-cases
partial right = true

data Is : Segment → Set where
  isLeft : Is left

data Empty : Set where

apart : Is right → Empty
apart () -- error: not-empty

data Bad : Set where -- error: positivity
  point : Bad
  squash : (Bad → Empty) → point ≡ point
