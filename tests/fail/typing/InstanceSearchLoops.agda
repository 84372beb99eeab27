-- Instance search stops at its depth limit.
{-# OPTIONS --instance-search-depth=10 #-}
module InstanceSearchLoops where

open import Agda.Builtin.Nat

postulate
  Above : Nat → Set
  instance lower : ∀ {n} {{_ : Above (suc n)}} → Above n
  need : {{_ : Above 0}} → Nat

result : Nat
result = need -- error: instance-depth
