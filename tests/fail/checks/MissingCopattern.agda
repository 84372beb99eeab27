module MissingCopattern where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

pair : Σ Nat λ _ → Nat
pair .fst = 0 -- error: missing-cases
