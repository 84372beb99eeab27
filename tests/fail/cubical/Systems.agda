{-# OPTIONS --cubical --safe #-}
-- The sides of a system cover its extent, and agree where they meet.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module Systems where

open import Aux.Cubes

clash : ∀ i j → Partial (i ∨ j) Bool
clash i j (i = i1) = true -- error: boundary
clash i j (j = i1) = false

gap : ∀ i → Partial (i ∨ ~ i) Bool
gap i (i = i0) = true -- error: bad-system

excluded : (P : I → Set) → ∀ i → P (i ∨ ~ i) → P i1
excluded P i x = x -- error: type-mismatch
