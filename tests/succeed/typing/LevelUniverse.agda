-- Levels in a universe of their own, and lossy unification.
{-# OPTIONS --level-universe --lossy-unification #-}
module LevelUniverse where

open import Agda.Primitive
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

double : Level → Level
double ℓ = lsuc (lsuc ℓ)

Levels : LevelUniv
Levels = Level → Level

first : Nat → Nat → Nat
first m _ = m

postulate solve : (n : Nat) → first 0 n ≡ first 0 1 → Set

Test : Set
Test = solve _ refl
