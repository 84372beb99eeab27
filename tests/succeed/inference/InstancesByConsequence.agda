-- What a candidate's type solves rules it out, through inversion and through terms that wait for their types.
module InstancesByConsequence where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

Tuple : Nat → Set
Tuple 0 = Bool
Tuple 1 = Nat
Tuple (suc (suc n)) = Σ Nat λ _ → Tuple (suc n)

record Default (A : Set) : Set where
  field default : A
open Default ⦃ ... ⦄

postulate
  instance
    flag : Default Bool
    number : Default Nat
  total : {n : Nat} → Tuple (suc n) → Nat

-- No `Tuple (suc n)` is `Bool`, since that clause is behind.
_ : Nat
_ = total default

record Carrier : Set₁ where
  no-eta-equality
  field Element : Set
open Carrier

postulate
  Known : {C : Carrier} → Element C → Set
  Both : (C : Carrier) (x y : Element C) ⦃ _ : Known {C} x ⦄ ⦃ _ : Known {C} y ⦄ → Set

-- The carrier of each hypothesis is found only by the search that picks it.
postulate
  both : (C : Carrier) (x y : Element C) ⦃ _ : Known x ⦄ ⦃ _ : Known y ⦄ → Both C x y
