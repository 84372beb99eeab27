{-# OPTIONS --without-K #-}
module DescentWithoutK where

open import Agda.Builtin.Equality

data ⊥ : Set where

data Box : Set where
  box : (⊥ → Box) → Box

postulate iso : Box ≡ (⊥ → Box)

loop : (X : Set) → Box ≡ X → X → ⊥ -- error: termination
loop _ refl (box f) = loop (⊥ → Box) iso f
