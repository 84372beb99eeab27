-- Naive η expands the instance in the type of `F`. The meta that later stands for it must still be pruned.
module PrunedInstanceInExpandedRecord where
record R : Set₁ where
  field X Y : Set
postulate
  L : {{R}} → Set
  F : {{r : R}} → L → Set
module _ {{r : R}} where
  postulate f : ∀ {l} → F l
