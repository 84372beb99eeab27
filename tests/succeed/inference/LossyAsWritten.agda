-- Calls that have one head only after unfolding are not matched argument by argument.
{-# OPTIONS --lossy-unification #-}
module LossyAsWritten where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

left : Bool → Bool → Bool
left a _ = a

yes : Bool
yes = left true true

postulate
  Is   : Bool → Set
  both : {a b : Bool} (c : Bool) → left a b ≡ c → Is b → Bool

_ : Is false → Bool
_ = λ is → both yes refl is
