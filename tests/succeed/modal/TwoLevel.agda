-- Strict equality has K even without K, and is eliminated into anything.
{-# OPTIONS --two-level --without-K #-}
module TwoLevel where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Primitive

data _≡ˢ_ {a} {A : SSet a} (x : A) : A → SSet a where
  reflˢ : x ≡ˢ x

unique : {A : SSet} {x y : A} (p q : x ≡ˢ y) → p ≡ˢ q
unique reflˢ reflˢ = reflˢ

data Natˢ : SSet where
  zero : Natˢ
  suc : Natˢ → Natˢ

fibrant : Natˢ → Nat
fibrant zero = zero
fibrant (suc n) = suc (fibrant n)

record Lift (A : Set) : SSet where
  constructor lift
  field lower : A

Mixed : SSet
Mixed = Natˢ → Nat

Large : SSetω
Large = ∀ {a} (A : SSet a) → Nat

Inferred : Setω₁
Inferred = Setω
