-- A seal does not hide a constructor's fields from the positivity check.
{-# OPTIONS --safe #-}
module FieldsBehindSeal where

data ⊥ : Set where

opaque
  Shape : Set → Set
  Shape X = (X → ⊥) → X

outer : Set
outer = inner where
  opaque
    unfolding Shape
    inner : Set
    inner = Bad ⊥ where
      data Bad (A : Set) : Set where -- error: positivity
        bad : Shape (Bad A) -- error: sealed-outline
