-- A `let` cannot take an irrelevant field apart.
module IrrelevantLetPattern where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

record Hidden : Set where
  constructor hide
  field .pair : Σ Nat λ _ → Nat

zero′ : Hidden → Nat
zero′ h = let hide (a , b) = h in 0 -- error: split-irrelevant
