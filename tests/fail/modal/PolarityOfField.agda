-- A field keeps the promise that its record makes of a parameter.
{-# OPTIONS --polarity #-}
module PolarityOfField where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

data ⊥ : Set where

Not : Set → Set
Not A = A → ⊥

record Field (@++ A : Set) : Set where
  constructor negative -- error: polarity-use
  field refute : A → ⊥
