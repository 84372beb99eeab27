module ComputedArgument where

open import Agda.Builtin.Nat

same : Nat → Nat
same n = n

count : Nat → Nat -- error: termination
count zero = zero
count (suc n) = count (same n)
