-- Generalised variables, nested ones, and the constructors that they disambiguate.
module Generalization where

open import Agda.Primitive
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

variable
  ℓ : Level
  A : Set ℓ
  m n : Nat
  x : A

data Vec (A : Set ℓ) : Nat → Set ℓ where
  [] : Vec A 0
  _∷_ : A → Vec A n → Vec A (suc n)

data Fin : Nat → Set where
  zero : Fin (suc n)
  suc : Fin n → Fin (suc n)

length : Vec A n → Nat
length {n = n} _ = n

reflexive : x ≡ x
reflexive = refl

cancel : suc m ≡ suc n → m ≡ n
cancel refl = refl

module Parameters (v : Vec A n) where
  size = length v
