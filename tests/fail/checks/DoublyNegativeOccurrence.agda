module DoublyNegativeOccurrence where

data ⊥ : Set where

data Bad : Set where -- error: positivity
  bad : ((Bad → ⊥) → ⊥) → Bad
