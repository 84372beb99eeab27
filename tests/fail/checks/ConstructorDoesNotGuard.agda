{-# OPTIONS --guardedness #-}
module ConstructorDoesNotGuard where

open import Agda.Builtin.Nat

record Stream : Set where
  coinductive
  constructor _∷_
  field
    head : Nat
    tail : Stream

from : Nat → Stream -- error: termination
from n = n ∷ from (suc n)
