module SplitIrrelevantRecord where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

peek : .(Σ Nat λ _ → Nat) → Nat
peek (_ , _) = 0 -- error: split-irrelevant
