-- A constructor's argument must fit in the type's sort.
module ConstructorTooLarge where

data Code : Set where
  quoted : Set → Code -- error: sort-too-large
