{-# OPTIONS --guardedness #-}
module UnguardedTail where

open import Agda.Builtin.Nat

record Stream : Set where
  coinductive
  field
    head : Nat
    tail : Stream

open Stream

loop : Stream -- error: termination
loop .head = 0
loop .tail = loop .tail
