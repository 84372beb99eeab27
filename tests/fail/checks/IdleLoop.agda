module IdleLoop where

open import Agda.Builtin.Nat

shift : Nat → Nat → Nat -- error: termination
shift (suc m) n = shift zero m
shift zero (suc n) = shift zero n
shift zero zero = 0
