-- The body of an abstract definition does not solve its type, in a `where` either.
module AbstractLocalType where

open import Agda.Builtin.Nat

abstract
  outer : Nat
  outer = 0
    where
      inner : _ -- error: unsolved-meta
      inner = 1
