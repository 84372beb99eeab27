module HeterogeneousConflict where

open import Agda.Builtin.Bool

data ⊥ : Set where

data _≅_ {A : Set} (x : A) : {B : Set} → B → Set₁ where
  refl : x ≅ x

data One : Set where
  one : One

differ : true ≅ one → ⊥
differ () -- error: not-empty
