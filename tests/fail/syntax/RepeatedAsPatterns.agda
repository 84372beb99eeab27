module RepeatedAsPatterns where

open import Agda.Builtin.Nat

apart : Nat → Nat → Nat
apart x@(suc _) x@(suc _) = x -- error: type-mismatch
apart _ _ = 0
