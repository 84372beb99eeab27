{-# OPTIONS --safe --cubical #-}
-- One function can reveal a type that only another takes apart.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module DescentAfterSecondMatch where

open import Aux.Wrapped

El : Bool → Set
El true = W
El false = W
first : (b : Bool) (X : Set) → Eq (El b) X → Box X → ⊥ -- error: termination
second : (b : Bool) → Box (El b) → ⊥
first b _ rfl x = second b x
second true (box (wrap f)) = first true (⊥ → W) (toEq (ua unwrapping)) (box f)
second false (box (wrap f)) = first true (⊥ → W) (toEq (ua unwrapping)) (box f)
boom : ⊥
boom = second true (box (wrap λ ()))
