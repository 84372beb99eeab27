{-# OPTIONS --cubical --safe #-}
-- Two constructors of a higher type may be equal.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module HigherConstructorsDoNotConflict where

open import Aux.Absurd

apart : Eq l r → ⊥
apart () -- error: not-empty

-- Nor are the ends of the interval constructors of a data type.
data Start : I → SSet where
  start : Start i0

late : Start i1 → ⊥
late () -- error: not-empty
