{-# OPTIONS --auto-inline #-}
module NoInlining where

open import Agda.Builtin.Nat

apply : {A B : Set} → (A → B) → A → B
apply f x = f x
{-# NOINLINE apply #-}

count : Nat → Nat -- error: termination
count zero = zero
count (suc n) = apply count n
