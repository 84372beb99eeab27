{-# OPTIONS --safe --without-K #-}
module SolutionNeedsOneField where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

-- `n` is solved by the first field of a pair whose second field mentions `n`.
double : (P : Nat → Set) (n : Nat) (p : Σ Nat λ _ → P n) → n ≡ fst p + fst p → P (fst p + fst p)
double P n (m , held) refl = held
