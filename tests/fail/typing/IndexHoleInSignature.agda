-- A match waits for a hole in an index of the signature, so its own right-hand side cannot solve that hole.
module IndexHoleInSignature where

open import Agda.Builtin.Nat

data Is : Nat → Set where
  is : ∀ n → Is n

three : Is 3 → Nat
three _ = 3

value : Is _ → Nat
value (is n) = three (is n) -- error: split-stuck
