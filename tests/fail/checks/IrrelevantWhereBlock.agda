{-# OPTIONS --safe #-}
module IrrelevantWhereBlock where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

record Squash (A : Set) : Set where
  field .it : A

squash : .Bool → Squash Bool
squash b .Squash.it = b
  module Inside where
  record Witness : Set where
    field same : b ≡ true

-- Outside, the types of the block tell the values of `b` apart.
move : Inside.Witness true → Inside.Witness false
move w = w -- error: type-mismatch
