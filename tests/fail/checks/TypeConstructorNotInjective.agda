module TypeConstructorNotInjective where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

data Vec (A : Set) : Nat → Set where
  [] : Vec A zero
  _∷_ : {n : Nat} → A → Vec A n → Vec A (suc n)

elements : {A B : Set} → Vec A 1 ≡ Vec B 1 → A ≡ B
elements refl = refl -- error: split-stuck
