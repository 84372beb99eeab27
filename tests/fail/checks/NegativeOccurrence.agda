module NegativeOccurrence where

data Bad : Set where -- error: positivity
  bad : (Bad → Bad) → Bad
