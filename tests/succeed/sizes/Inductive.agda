-- A size index gives subtyping, is inferred, and shows that recursion through other functions ends.
{-# OPTIONS --sized-types #-}
module Inductive where

open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Size

data Nat : {i : Size} → Set where
  zero : ∀ {i} → Nat {↑ i}
  suc : ∀ {i} → Nat {i} → Nat {↑ i}

minus : ∀ {i} → Nat {i} → Nat → Nat {i}
minus zero _ = zero
minus m zero = m
minus (suc m) (suc n) = minus m n

divide : ∀ {i} → Nat {i} → Nat → Nat {i}
divide zero _ = zero
divide (suc m) n = suc (divide (minus m n) n)

computes : _≡_ {A = Nat} (divide (suc (suc (suc zero))) (suc zero)) (suc (suc zero))
computes = refl

larger : ∀ {i j} → (Nat {∞} → List (Nat {i})) → Nat {j} → List (Nat {↑ (i ⊔ˢ j)})
larger f = f

data Rose (i : Size) : Set where
  node : {j : Size< i} → List (Rose j) → Rose i

map : {A B : Set} → (A → B) → List A → List B
map f [] = []
map f (x ∷ xs) = f x ∷ map f xs

copy : ∀ {i} → Rose i → Rose i
copy (node trees) = node (map copy trees)

limit : (P : Size → Set) → P (↑ ∞) → P ∞
limit P p = p

symmetric : ∀ (P : Size → Set) i j → P (i ⊔ˢ j) → P (j ⊔ˢ i)
symmetric P i j p = p

below-its-successor : (i : Size) → Size< (↑ i)
below-its-successor i = i
