{-# OPTIONS --without-K #-}
module CopatternHidesDescentWithoutK where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

pair : Σ (Nat → Nat) λ _ → Nat -- error: termination
pair .fst zero = 0
pair .fst (suc n) = pair .fst n
pair .snd = 0
