-- A call that waits for a meta may yet be rewritten, whatever its clauses give.
{-# OPTIONS --rewriting #-}
module NoInversionPastRules where
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality.Rewrite

postulate
  P : Set
  i1 : Nat → P
  ind : (Nat → Nat) → P → Nat
  b0 : ∀ {c} x → ind c (i1 x) ≡ c x
{-# REWRITE b0 #-}

opaque
  rec : (Nat → Nat) → P → Nat
  rec = ind
  b1 : ∀ {c} x → rec c (i1 x) ≡ c x
  b1 _ = refl
{-# REWRITE b1 #-}

postulate use : (x : P) → rec suc x ≡ 1 → x ≡ i1 0 → Nat
t : Nat
t = use _ refl refl
