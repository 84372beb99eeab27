module TerminationTooShallow where

open import Agda.Builtin.Nat

down : Nat → Nat -- error: termination
up : Nat → Nat
down (suc (suc n)) = up n
down _ = 0
up n = down (suc n)
