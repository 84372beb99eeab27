-- A definition in `where` is applied to the variables of its clause, which must be flat if it is to be.
{-# OPTIONS --cohesion #-}
module CohesionOfWhere where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

data ♭ (@♭ A : Set) : Set where
  flat : @♭ A → ♭ A

postulate crisp : (@♭ n : Nat) → n ≡ n

local : Nat → ♭ Nat
local n = flat m where -- error: cohesion-use
  m : Nat
  m = n
