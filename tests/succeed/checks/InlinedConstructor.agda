{-# OPTIONS --guardedness #-}
module InlinedConstructor where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

record Stream : Set where
  coinductive
  constructor _∷_
  field
    head : Nat
    tail : Stream
{-# INLINE _∷_ #-}

from : Nat → Stream
from n = n ∷ from (suc n)

_ : from 0 .Stream.tail .Stream.head ≡ 1
_ = refl
