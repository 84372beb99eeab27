module NoInstanceSearch where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

it : {A : Set} {{_ : A}} → A
it {{a}} = a

written : {{Nat}} → Nat
written = it {{_}} -- error: unsolved-meta

module _ {B : Set} (b : B) where
  private instance
    ofVariableType : B
    ofVariableType = b

  found : B
  found = it -- error: no-instance

-- The pragma needs --no-require-unique-meta-solutions.
flat : Nat → Nat
flat zero = zero
flat (suc n) = flat n
{-# INJECTIVE_FOR_INFERENCE flat #-}

postulate use : {n : Nat} → flat n ≡ 0 → Nat

guessed : (n : Nat) → flat n ≡ 0 → Nat
guessed n p = use p -- error: unsolved-meta
