module ResultSplitAfterCatchAll where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

pair : Nat → Σ Nat λ _ → Nat
pair _ .fst = 0 -- error: split-result
pair _ = 0 , 0
