{-# OPTIONS --cubical --safe #-}
-- The clauses of an irrelevant field cannot show that they keep to a boundary.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module PathConstructorInIrrelevantField where

open import Aux.Absurd
record R : Set where
  field .bad : Seg → Bool
x : R -- error: recheck
x .R.bad l = true
x .R.bad r = false
x .R.bad (seg i) = true
