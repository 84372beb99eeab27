{-# OPTIONS --cubical --safe --lossy-unification #-}
-- Lossy steps on calls that are partial.
module Lossy where

open import Aux.Cubes

Above : Nat → Nat → Set
Above m n = Σ Nat λ k → k + (m + m) ≡ n

_ : ({m : Nat} → Σ Nat (Above m) → Nat) → (Σ Nat λ n → Above 2 n) → Nat
_ = λ f x → f x
