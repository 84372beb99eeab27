module Positivity where

open import Agda.Builtin.Nat
open import Agda.Builtin.Bool
open import Agda.Builtin.List
open import Agda.Builtin.Sigma
open import Agda.Builtin.Equality

data ⊥ : Set where

data Rose : Set where
  rose : List Rose → Rose

Power : Nat → Set → Set
Power zero A = A
Power (suc n) A = Σ A λ _ → Power n A

data Wide : Set where
  wide : (n : Nat) → Power n Wide → Wide

Constant : Set → Set → Set
Constant A _ = A

data Reduced : Set where
  reduced : (Constant Nat Reduced → Reduced) → Reduced

data Bush (A : Set) : Set where
  nil : Bush A
  cons : A → Bush (Bush A) → Bush A

postulate Container : Set → Set
{-# POLARITY Container ++ #-}

data Nested : Set where
  nested : Container Nested → Nested

data Code : Set
El : Code → Set

data Code where
  nat : Code
  pi : (a : Code) → (El a → Code) → Code

El nat = Nat
El (pi a b) = (x : El a) → El (b x)

-- A data type guards the recursion, so the record has η.
record Forest : Set where
  inductive
  constructor forest
  field trees : List Forest

_ : (f : Forest) → f ≡ forest (Forest.trees f)
_ = λ f → refl

ignore : Bool → Nat → Bool
ignore true _ = false
ignore false _ = true

_ : (b : Bool) → ignore b 0 ≡ ignore b 1
_ = λ b → refl
