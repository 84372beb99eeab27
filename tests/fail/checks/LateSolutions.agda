{-# OPTIONS --safe #-}
module LateSolutions where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

data Void : Set where

-- The hole is solved two blocks after the function that passes it on.
module Loop (let next : Nat → Nat
                 next = _) where
  spin : Nat → Nat -- error: termination
  spin zero = zero
  spin (suc n) = spin (next n)

  unrelated : Nat
  unrelated = 0

  solve : next ≡ suc
  solve = refl
