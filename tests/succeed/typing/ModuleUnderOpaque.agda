-- A module in the `where` block of an opaque function is not opaque, so its signatures are inferred.
module ModuleUnderOpaque where

open import Agda.Builtin.Nat

opaque
  f : Nat
  f = h 1
    where
    module _ (n : Nat) where
      h : _
      h = n
