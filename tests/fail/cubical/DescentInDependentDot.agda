{-# OPTIONS --cubical --safe #-}
-- A part of a dot pattern gives no descent if its type is another part.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module DescentInDependentDot where

open import Aux.Absurd
open import Aux.Turning
sw : Nat → Nat
sw 0 = 1
sw 1 = 0
sw (suc (suc n)) = suc (suc n)
ss : ∀ x → sw (sw x) ≡ x
ss 0 = refl
ss 1 = refl
ss (suc (suc n)) = refl
e : Nat ≡ Nat
e = ua (invertible sw sw ss ss λ { 0 → refl ; 1 → refl ; (suc (suc n)) → refl })
data P : Σ Set (λ X → X) → Set₁ where p : P (Nat , 1)
q : P (Nat , 0)
q = transp (λ i → P (e i , transp (λ j → e (i ∧ j)) (~ i) 1)) i0 p
data P2 : Σ Set (λ X → X) → Set₁ where p2 : (n : Nat) → P2 (Nat , suc n)
all : ∀ n → P2 (Nat , n)
all zero = transp (λ i → P2 (e i , transp (λ j → e (i ∧ j)) (~ i) 1)) i0 (p2 0)
all (suc n) = p2 n
f : ∀ x → P2 x → ⊥ -- error: termination
f _ (p2 n) = f (Nat , n) (all n)
boom : ⊥
boom = f _ (p2 0)
