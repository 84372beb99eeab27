{-# OPTIONS --guardedness #-}
-- An `INLINE` constructor guards below λs, and through functions that are `INLINE` before their clauses.
module InlinedConstructorInHelpers where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

record Stream : Set where
  coinductive
  constructor _∷_
  field
    head : Nat
    tail : Stream
{-# INLINE _∷_ #-}

from : Nat → Stream
from = λ n → n ∷ from (suc n)

zeroThen : Stream → Stream
{-# INLINE zeroThen #-}
zeroThen rest = 0 ∷ rest

zeros : Stream
zeros = zeroThen zeros

_ : zeroThen zeros ≡ 0 ∷ zeros
_ = refl
