-- The more specific instance wins even where it is what solves the goal's metas.
module OverlapWithMetas where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat

record Tag (A : Set) : Set where
  constructor tagged
  field tag : Nat
open Tag ⦃ ... ⦄

instance
  any : {A : Set} → Tag A
  any = tagged 0
  {-# INCOHERENT any #-}

  lists : {A : Set} → Tag (List A)
  lists = tagged 1
  {-# OVERLAPPABLE lists #-}

  -- It equals `any`, and still overrides `lists`.
  flags : Tag (List Bool)
  flags = any

_ : tag {_} ≡ 0
_ = refl

_ : tag {List Bool} ≡ 0
_ = refl

_ : tag {List Nat} ≡ 1
_ = refl

record Pick (A : Set) : Set₁ where
  constructor picked
  field Picked : Set

instance
  fallback : {A : Set} → Pick A
  fallback = picked Bool
  {-# INCOHERENT fallback #-}

  number : Pick Nat
  number = picked Nat

postulate
  use : (A : Set) ⦃ p : Pick A ⦄ → Pick.Picked p → Nat
  ignore : .Nat → Nat

-- In an irrelevant place too, overlap comes before the rule that any value will do.
_ : Nat
_ = ignore (use Nat 3)
