{-# OPTIONS --cumulativity --prop #-}
-- A type is in every higher universe, and functions follow that order.
module CumulativeSorts where

open import Agda.Primitive
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

raised : Set₂
raised = Nat

joined : ∀ {a} b → Set a → Set (a ⊔ b)
joined _ A = A

beyond : ∀ {a} → Set a → Setω
beyond A = A

wider : (Set₁ → Set) → Set → Set₁
wider F = F

data Truth : Prop where
  truth : Truth

claim : Prop₁
claim = Truth

data Box (A : Set₁) : Set₁ where
  box : A → Box A

boxed : Box Nat
boxed = box 0

same : raised ≡ Nat
same = refl
