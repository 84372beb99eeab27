-- The body of an opaque definition does not solve its type.
module OpaqueTypeIsNotInferred where

open import Agda.Builtin.Nat

opaque
  seven = 7 -- error: missing-signature
