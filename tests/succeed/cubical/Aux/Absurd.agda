{-# OPTIONS --cubical --safe #-}
-- What the attempts to prove the empty type share.
module Aux.Absurd where

open import Aux.Cubes public

data ⊥ : Set where

record ⊤ : Set where
  constructor tt

data Eq {a} {A : Set a} (x : A) : A → Set a where
  rfl : Eq x x

toEq : ∀ {a} {A : Set a} {x y : A} → x ≡ y → Eq x y
toEq {x = x} p = subst (Eq x) p rfl

tf : true ≡ false → ⊥
tf p = subst (λ { true → ⊤ ; false → ⊥ }) p tt

data Seg : Set where
  l r : Seg
  seg : l ≡ r
