-- A constructor ends in its type, at the same parameters.
module ConstructorChangesParameter where

open import Agda.Builtin.Nat

data Nested (A : Set) : Set where
  nest : Nested Nat -- error: type-mismatch
