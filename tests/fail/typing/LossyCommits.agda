-- Lossy unification takes equal arguments, where others were needed.
{-# OPTIONS --lossy-unification #-}
module LossyCommits where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

postulate solve : (n : Nat) → 0 * n ≡ 0 * 1 → n ≡ 2 → Set

Test : Set
Test = solve _ refl refl -- error: type-mismatch
