-- Generalised variables come in the order of the text, a function before its argument.
module VariableOrder where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

variable
  n : Nat
  f : Nat → Nat

result : f n ≡ 0 → Nat
result {f} {n} _ = f n
