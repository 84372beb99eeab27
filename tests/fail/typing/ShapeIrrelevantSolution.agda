-- A meta in a relevant place cannot be a shape-irrelevant variable.
module ShapeIrrelevantSolution where

open import Agda.Builtin.Nat

postulate
  Shape : ..(_ : Nat) → Set
  any : {n : Nat} → Shape n

some : ..(n : Nat) → Shape n
some n = any -- error: unsolved-meta
