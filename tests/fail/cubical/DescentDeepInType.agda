{-# OPTIONS --safe --cubical #-}
-- A type that a match reveals gives no descent, however deep it lies.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module DescentDeepInType where

open import Aux.Wrapped

noo : (X : Set) → Eq W X → Box (Box (Box (Box (Box X)))) → ⊥ -- error: termination
noo _ rfl (box (box (box (box (box (wrap f)))))) = noo (⊥ → W) (toEq (ua unwrapping)) (box (box (box (box (box f)))))
boom : ⊥
boom = noo W rfl (box (box (box (box (box (wrap λ ()))))))
