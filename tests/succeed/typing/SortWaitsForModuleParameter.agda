-- The level in the telescope is solved after `Box` has asked for a bound on it.
module SortWaitsForModuleParameter {a} (A : Set _) where

data Box : Set a where
  box : A → Box

Same : Set a
Same = A
