{-# OPTIONS --sized-types #-}
module Order where

open import Agda.Builtin.Size

data Nat : Size → Set where
  zero : ∀ {i} → Nat (↑ i)
  suc : ∀ {i} → Nat i → Nat (↑ i)

smaller : ∀ {i} → Nat (↑ i) → Nat i
smaller n = n -- error: type-mismatch

contravariant : ∀ {i} → (Nat i → Set) → Nat ∞ → Set
contravariant f = f -- error: type-mismatch

below-itself : (i : Size) → Size< i
below-itself i = i -- error: size-too-large

-- The size stands to the left of an arrow, so this type does not grow with it.
data Test : Size → Set₁ where
  test : ∀ {i} → (Nat i → Set) → Test (↑ i)

grows : ∀ {i} → Test i → Test ∞
grows t = t -- error: type-mismatch

postulate all : ∀ i → ((j : Size< i) → Nat j) → Set

perhaps-empty : (∀ {k} → Nat k) → Size → Set
perhaps-empty n i = all i λ j → n -- error: empty-sizes

large : Set
large = Size -- error: type-mismatch
