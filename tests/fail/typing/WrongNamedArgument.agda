-- A named argument must exist.
module WrongNamedArgument where

open import Agda.Builtin.Nat

postulate size : {n : Nat} → Nat

result : Nat
result = size {m = 1} -- error: wrong-hiding
