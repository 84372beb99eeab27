-- An upper bound does not determine a sort, and an abstract definition does not solve its signature.
module SortIsNotGuessed where

open import Agda.Builtin.Nat

data Measured : Set₁ where
  measured : (A : _) → (A → Nat) → Measured -- error: unsolved-meta

abstract
  data Wrapped (A : _) : Set where -- error: unsolved-meta
    wrapped : A → Wrapped A
