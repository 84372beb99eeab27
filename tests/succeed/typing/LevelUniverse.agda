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

postulate solve : (n : Nat) → 0 * n ≡ 0 * 1 → Set

Test : Set
Test = solve _ refl
