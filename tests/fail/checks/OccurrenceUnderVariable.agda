module OccurrenceUnderVariable where

data Fix (F : Set → Set) : Set where -- error: positivity
  fix : F (Fix F) → Fix F
