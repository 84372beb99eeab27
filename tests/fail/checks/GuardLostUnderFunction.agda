{-# OPTIONS --guardedness #-}
module GuardLostUnderFunction where

open import Agda.Builtin.Nat

record Stream : Set where
  coinductive
  field
    head : Nat
    tail : Stream

open Stream

loop : (Stream → Stream) → Stream -- error: termination
loop f .head = 0
loop f .tail = f (loop f)
