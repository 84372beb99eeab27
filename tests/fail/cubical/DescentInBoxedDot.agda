{-# OPTIONS --cubical --safe  #-}
-- A part of a dot pattern gives no descent if its type holds another part.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module DescentInBoxedDot where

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
data Box (X : Set) : Set where box : X → Box X
record Pk : Set₁ where
  constructor pk
  field X : Set
        v : Box X
data P : Pk → Set₁ where p : (n : Nat) → P (pk Nat (box (suc n)))
all : ∀ n → P (pk Nat (box n))
all zero = transp (λ i → P (pk (e i) (box (transp (λ j → e (i ∧ j)) (~ i) 1)))) i0 (p 0)
all (suc n) = p n
f : ∀ x → P x → ⊥ -- error: termination
f _ (p n) = f (pk Nat (box n)) (all n)
boom : ⊥
boom = f _ (p 0)
