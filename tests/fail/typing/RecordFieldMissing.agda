-- A field that is left out must be inferred.
module RecordFieldMissing where

open import Agda.Builtin.Nat

record Point : Set where
  field x y : Nat

origin : Point
origin = record { x = 0 } -- error: unsolved-meta
