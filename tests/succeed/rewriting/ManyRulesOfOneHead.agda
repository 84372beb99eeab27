-- Among many rules, those that are filed by an argument still match up to reduction, numerals and η.
{-# OPTIONS --rewriting #-}
module ManyRulesOfOneHead where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Nat

data Code : Set where
  c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 c10 c11 c12 c13 c14 c15 c16 c17 other : Code

postulate
  f : Code → Nat → Nat
  g : Nat → Bool → Nat
  h : (Nat → Nat) → Nat
  k0 k1 k2 k3 k4 k5 k6 k7 k8 k9 k10 k11 k12 k13 k14 k15 k16 k17 : Nat → Nat

postulate
  f0 : ∀ n → f c0 (suc n) ≡ 0
  f1 : ∀ n → f c1 (suc n) ≡ 1
  f2 : ∀ n → f c2 (suc n) ≡ 2
  f3 : ∀ n → f c3 (suc n) ≡ 3
  f4 : ∀ n → f c4 (suc n) ≡ 4
  f5 : ∀ n → f c5 (suc n) ≡ 5
  f6 : ∀ n → f c6 (suc n) ≡ 6
  f7 : ∀ n → f c7 (suc n) ≡ 7
  f8 : ∀ n → f c8 (suc n) ≡ 8
  f9 : ∀ n → f c9 (suc n) ≡ 9
  f10 : ∀ n → f c10 (suc n) ≡ 10
  f11 : ∀ n → f c11 (suc n) ≡ 11
  f12 : ∀ n → f c12 (suc n) ≡ 12
  f13 : ∀ n → f c13 (suc n) ≡ 13
  f14 : ∀ n → f c14 (suc n) ≡ 14
  f15 : ∀ n → f c15 (suc n) ≡ 15
  f16 : ∀ n → f c16 (suc n) ≡ 16
  f17 : ∀ n → f c17 (suc n) ≡ 17
{-# REWRITE f0 f1 f2 f3 f4 f5 f6 f7 f8
            f9 f10 f11 f12 f13 f14 f15 f16 f17 #-}

postulate
  g0 : g 0 true ≡ 0
  g1 : g 1 true ≡ 1
  g2 : g 2 true ≡ 2
  g3 : g 3 true ≡ 3
  g4 : g 4 true ≡ 4
  g5 : g 5 true ≡ 5
  g6 : g 6 true ≡ 6
  g7 : g 7 true ≡ 7
  g8 : g 8 true ≡ 8
  g9 : g 9 true ≡ 9
  g10 : g 10 true ≡ 10
  g11 : g 11 true ≡ 11
  g12 : g 12 true ≡ 12
  g13 : g 13 true ≡ 13
  g14 : g 14 true ≡ 14
  g15 : g 15 true ≡ 15
  g16 : g 16 true ≡ 16
  g17 : g 17 true ≡ 17
{-# REWRITE g0 g1 g2 g3 g4 g5 g6 g7 g8
            g9 g10 g11 g12 g13 g14 g15 g16 g17 #-}

postulate
  h0 : h k0 ≡ 0
  h1 : h k1 ≡ 1
  h2 : h k2 ≡ 2
  h3 : h k3 ≡ 3
  h4 : h k4 ≡ 4
  h5 : h k5 ≡ 5
  h6 : h k6 ≡ 6
  h7 : h k7 ≡ 7
  h8 : h k8 ≡ 8
  h9 : h k9 ≡ 9
  h10 : h k10 ≡ 10
  h11 : h k11 ≡ 11
  h12 : h k12 ≡ 12
  h13 : h k13 ≡ 13
  h14 : h k14 ≡ 14
  h15 : h k15 ≡ 15
  h16 : h k16 ≡ 16
  h17 : h k17 ≡ 17
{-# REWRITE h0 h1 h2 h3 h4 h5 h6 h7 h8
            h9 h10 h11 h12 h13 h14 h15 h16 h17 #-}

postulate general : ∀ c → f c 0 ≡ 99
{-# REWRITE general #-}

same : Code → Code
same c = c

by-reduction : f (same c7) 5 ≡ 7
by-reduction = refl

by-variable : ∀ c → f c 0 ≡ 99
by-variable c = refl

by-constructors : g (suc (suc zero)) true ≡ 2
by-constructors = refl

by-sum : g (4 + 5) true ≡ 9
by-sum = refl

by-eta : h (λ n → k3 n) ≡ 3
by-eta = refl

later : (c : Code) → f c 1 ≡ 4 → c ≡ c4 → Nat
later _ _ _ = 0

after-a-meta : Nat
after-a-meta = later _ refl refl
