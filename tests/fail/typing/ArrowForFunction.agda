-- An arrow whose sort is not known yet is still no function.
module ArrowForFunction where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

pair : Σ Nat (_ → Nat) -- error: type-mismatch
pair = 0 , 0
