-- Copatterns can build an erased record at run time, so a match on it leaves the clause as it is.
{-# OPTIONS --safe --erasure #-}
module ErasedRecordByCopattern where
open import Agda.Builtin.Bool
record @0 R : Set where
  constructor c
  field a : Bool
x : R
x .R.a = true
f : R → @0 Bool → Bool
f (c _) b = b -- error: erased-use
leak : @0 Bool → Bool
leak b = f x b
