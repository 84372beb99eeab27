-- What only a shape may depend on never reaches a value.
{-# OPTIONS --experimental-irrelevance #-}
module ShapeIrrelevance where

open import Agda.Builtin.Nat

postulate
  Shaped : ..Nat → Set
  Exact : Nat → Set

postulate exact : .(n : Nat) → Exact n -- error: irrelevant-use

Value : .Nat → Set
Value n = Shaped n -- error: irrelevant-use

subject : .Nat → Nat
subject n with .n
... | m = m -- error: irrelevant-use
