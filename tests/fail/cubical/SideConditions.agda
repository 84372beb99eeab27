{-# OPTIONS --cubical --safe #-}
-- A transport is constant, and a composition fits its base, wherever the extent holds.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module SideConditions where

open import Aux.Cubes

cheat : Nat ≡ Bool → Nat → Bool
cheat p = transp (λ i → p i) i1 -- error: boundary

lid : true ≡ false
lid i = hcomp (λ { _ (i = i0) → true ; _ (i = i1) → false }) true -- error: boundary

inside : Sub Bool i1 (λ _ → true)
inside = inS false -- error: type-mismatch
