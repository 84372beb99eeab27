{-# OPTIONS --auto-inline #-}
module AutomaticInlining where

open import Agda.Builtin.Nat

apply : {A B : Set} → (A → B) → A → B
apply f x = f x

count : Nat → Nat
count zero = zero
count (suc n) = apply count n
