-- Rules may be non-linear and higher-order, and match up to η.
{-# OPTIONS --rewriting #-}
module Patterns where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.Unit

+zero : ∀ n → n + 0 ≡ n
+zero zero = refl
+zero (suc n) with n + 0 | +zero n
... | _ | refl = refl

-- The form that was cached before the rule is not used after it.
stuck : ∀ n → n + 0 ≡ n + 0
stuck n = refl

{-# REWRITE +zero #-}

after : ∀ n → (n + 0) + 0 ≡ n
after n = refl

postulate
  A : Set
  a b : A
  same : {X : Set} → X → X → A
  sum : (Nat → Nat) → Nat
  same-same : {X : Set} (x : X) → same x x ≡ a
  sum-const : ∀ k → sum (λ _ → k) ≡ k
  sum-suc : (f : Nat → Nat) → sum (λ n → suc (f n)) ≡ suc (sum f)
{-# REWRITE same-same sum-const sum-suc #-}

up-to-reduction : ∀ n → same (n + 0) n ≡ a
up-to-reduction n = refl

up-to-η : (p : Σ A λ _ → A) → same p (fst p , snd p) ≡ a
up-to-η p = refl

up-to-singletons : (x y : ⊤) → same x y ≡ a
up-to-singletons x y = refl

under-a-binder : ∀ k → sum (λ n → 2 + n * k) ≡ 2 + sum (_* k)
under-a-binder k = refl

variable-vanishes : ∀ k → sum (λ n → 0 * n + k) ≡ k
variable-vanishes k = refl

-- The call waits for the meta, and the rule applies once that is solved.
waits : ∀ x → same {A} x b ≡ a → A
waits _ _ = a

blocked : (p : ∀ x → same {A} x b ≡ a → x ≡ b → A) → A
blocked p = p _ refl refl

data ℤ : Set where
  0ℤ : ℤ
  up down : ℤ → ℤ

postulate up-down : ∀ z → up (down z) ≡ z
{-# REWRITE up-down #-}

on-a-constructor : up (up (down (down 0ℤ))) ≡ 0ℤ
on-a-constructor = refl
