module DeletionWithK where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

data Vec (A : Set) : Nat → Set where
  [] : Vec A zero
  _∷_ : {n : Nat} → A → Vec A n → Vec A (suc n)

uip : {A : Set} {x : A} (p : x ≡ x) → p ≡ refl
uip refl = refl

data _≅_ {A : Set} (x : A) : {B : Set} → B → Set₁ where
  refl : x ≅ x

homogeneous : {A : Set} {x y : A} → x ≅ y → x ≡ y
homogeneous refl = refl
