open import Agda.Primitive

module SortWaitsForModuleParameter {a} (A : Set _) where

data Box : Set a where
  box : A → Box -- error: sort-too-large

Same : Set (lsuc a)
Same = A
