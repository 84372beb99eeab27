{-# OPTIONS --backtracking-instance-search #-}
-- Two candidates are one if they are equal once their own instance arguments are found.
module BacktrackingDuplicates where

record Small (A : Set) : Set₁ where
  field size : A → Set

record Large (A : Set) : Set₁ where
  field small : Small A

postulate
  A : Set
  s : A → Set
  use : {{Small A}} → Set

instance
  smallA : Small A
  smallA = record { size = s }

  largeA : Large A
  largeA = record { small = smallA }

  fromLarge : {B : Set} {{_ : Large B}} → Small B
  fromLarge {{large}} = Large.small large

found : Set
found = use
