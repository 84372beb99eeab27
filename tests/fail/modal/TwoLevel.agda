-- A fibrant type is eliminated into fibrant types only.
{-# OPTIONS --two-level --without-K #-}
module TwoLevel where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

data _≡ˢ_ {A : Set} (x : A) : A → SSet where
  reflˢ : x ≡ˢ x

strict : {A : Set} {x y : A} → x ≡ y → x ≡ˢ y
strict refl = reflˢ -- error: split-sort

later : {A : Set} {x y : A} → x ≡ y → x ≡ˢ x → Nat
later refl _ = 0 -- error: split-sort

data Fibrant : Set where
  fibrant : 0 ≡ˢ 0 → Fibrant -- error: sort-too-large

Function : Set
Function = 0 ≡ˢ 0 → Nat -- error: type-mismatch

k : {x : Nat → Nat} (p : x ≡ x) → p ≡ refl
k refl = refl -- error: split-stuck
