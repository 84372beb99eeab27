module SubjectDefinedLater where

open import Agda.Builtin.Nat

mutual
  count : Nat → Nat
  count n with same n
  ... | zero = zero
  ... | suc m = count m

  same : Nat → Nat
  same n = n
