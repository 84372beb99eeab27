module LoopThroughWhere where

open import Agda.Builtin.Nat

loop : Nat → Nat -- error: termination
loop n = again
  where
  again : Nat
  again = loop n
