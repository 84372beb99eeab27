{-# OPTIONS --safe --cubical #-}
-- A match can reveal a type through an index whose own type has yet to compute.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module DescentOverStuckIndex where

open import Aux.Wrapped

Kind : Bool → Set₁
Kind true = Set
Kind false = Set
El : (b : Bool) → Kind b → Set
El true X = X
El false X = X
pick : (b : Bool) → Kind b
pick true = W
pick false = W
noo : (b : Bool) (X : Kind b) → Eq (pick b) X → Box (El b X) → ⊥ -- error: termination
noo true _ rfl (box (wrap f)) = noo true (⊥ → W) (toEq (ua unwrapping)) (box f)
noo false _ rfl (box (wrap f)) = noo true (⊥ → W) (toEq (ua unwrapping)) (box f)
boom : ⊥
boom = noo true W rfl (box (wrap λ ()))
