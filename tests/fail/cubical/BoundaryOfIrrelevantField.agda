{-# OPTIONS --cubical --safe #-}
-- A path in an irrelevant field has its ends too.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module BoundaryOfIrrelevantField where

open import Aux.Absurd
record R : Set where
  field .bad : true ≡ false
x : R
x .R.bad i = true -- error: boundary
k : .⊥ → ⊥
k ()
g : R → ⊥
g record { bad = b } = k (tf b)
boom : ⊥
boom = g x
