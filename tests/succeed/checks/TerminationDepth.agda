{-# OPTIONS --termination-depth=2 #-}
module TerminationDepth where

open import Agda.Builtin.Nat

down up : Nat → Nat
down (suc (suc n)) = up n
down _ = 0
up n = down (suc n)
