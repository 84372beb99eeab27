module NegativeRecord where

data ⊥ : Set where

record Bad : Set where -- error: positivity
  inductive
  field run : Bad → ⊥
