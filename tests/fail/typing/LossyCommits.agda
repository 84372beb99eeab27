-- Lossy unification takes equal arguments, where others were needed.
{-# OPTIONS --lossy-unification #-}
module LossyCommits where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

first : Nat → Nat → Nat
first m _ = m

postulate solve : (n : Nat) → first 0 n ≡ first 0 1 → n ≡ 2 → Set

Test : Set
Test = solve _ refl refl -- error: type-mismatch
