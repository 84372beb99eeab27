-- A constructor keeps the promise that its type makes of a parameter.
{-# OPTIONS --polarity #-}
module PolarityOfConstructor where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

data ⊥ : Set where

Not : Set → Set
Not A = A → ⊥

data Negative (@++ A : Set) : Set where
  negative : (A → ⊥) → Negative A -- error: polarity-use
