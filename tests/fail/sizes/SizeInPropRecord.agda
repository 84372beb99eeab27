-- A size in a record in `Prop` would make all sizes equal.
{-# OPTIONS --sized-types --prop #-}
module SizeInPropRecord where
data ⊥ : Set where
open import Agda.Builtin.Size
record R : Prop where -- error: recheck
  constructor mk
  field i : Size
