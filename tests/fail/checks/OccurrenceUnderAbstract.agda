module OccurrenceUnderAbstract where

abstract
  Same : Set → Set
  Same A = A

data Bad : Set where -- error: positivity
  bad : Same Bad → Bad
