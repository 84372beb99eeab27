{-# OPTIONS --cubical --safe  #-}
-- The fields of an indexed constructor move too, in a dot pattern.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module DescentInDotOfFamily where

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
data Pk : ⊤ → Set₁ where pk : (X : Set) → X → Pk tt
data P : Pk tt → Set₁ where p : (n : Nat) → P (pk Nat (suc n))
all : ∀ n → P (pk Nat n)
all zero = transp (λ i → P (pk (e i) (transp (λ j → e (i ∧ j)) (~ i) 1))) i0 (p 0)
all (suc n) = p n
f : ∀ x → P x → ⊥ -- error: termination
f _ (p n) = f (pk Nat n) (all n)
boom : ⊥
boom = f _ (p 0)
