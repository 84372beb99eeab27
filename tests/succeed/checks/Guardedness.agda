{-# OPTIONS --guardedness #-}
module Guardedness where

open import Agda.Builtin.Nat

record Stream : Set where
  coinductive
  field
    head : Nat
    tail : Stream

open Stream

from : Nat → Stream
from n .head = n
from n .tail = from (suc n)

evens : Stream → Stream
evens s .head = s .head
evens s .tail = evens (s .tail .tail)

stutter : Nat → Stream
stutter n .head = n
stutter n .tail .head = n
stutter n .tail .tail = stutter (suc n)
