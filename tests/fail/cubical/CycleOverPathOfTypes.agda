{-# OPTIONS --cubical --safe #-}
-- A value may equal one of its parts over a path between two types.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module CycleOverPathOfTypes where

open import Aux.Absurd
open import Aux.Turning
data Box (X : Set) : Set where box : X → Box X
data D : Set where
  z : D
  d : Box D → D
sw : D → D
sw z = d (box z)
sw (d (box z)) = z
sw (d (box (d x))) = d (box (d x))
ss : ∀ x → sw (sw x) ≡ x
ss z = refl
ss (d (box z)) = refl
ss (d (box (d x))) = refl
e : D ≡ D
e = ua (invertible sw sw ss ss λ { z → refl ; (d (box z)) → refl ; (d (box (d x))) → refl })
data P (x : Box D) : (X : Set) → Box X → Set₁ where p : P x D (box (d x))
f : ∀ x → P x D x → ⊥
f x () -- error: not-empty
boom : ⊥
boom = f (box z) (transp (λ i → P (box z) (e i) (box (transp (λ j → e (i ∧ j)) (~ i) (d (box z))))) i0 p)
