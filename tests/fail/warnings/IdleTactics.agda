{-# OPTIONS -W error #-}
module IdleTactics where

open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection
open import Agda.Builtin.Unit

postulate
  guess : Term → TC ⊤
  braced : {@(tactic guess) n : Nat} → Nat
  plain : (@(tactic guess) n : Nat) → Nat -- error: useless-tactic
  searched : {{@(tactic guess) n : Nat}} → Nat -- error: useless-tactic

data D (@(tactic guess) n : Nat) : Set where -- error: useless-tactic

record R : Set where
  field
    @(tactic guess) {m} : Nat
    @(tactic guess) n : Nat -- error: useless-tactic
