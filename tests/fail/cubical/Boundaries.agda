{-# OPTIONS --cubical --safe #-}
-- Whatever stands for a path has its ends.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module Boundaries where

open import Aux.Cubes

lambda : true ≡ false
lambda = λ _ → true -- error: boundary

clause : true ≡ false
clause _ = false -- error: boundary

torn : Circle → Bool
torn base = true
torn (loop _) = false -- error: boundary

data Segment : Set where
  left right : Segment
  between : left ≡ right

backwards : Segment → Segment
backwards left = left
backwards right = right
backwards (between i) = between (~ i) -- error: boundary
