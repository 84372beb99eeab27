-- Sizes show that a definition is productive though its recursive call is not guarded.
{-# OPTIONS --sized-types --without-K #-}
module Coinductive where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Size

record Stream (i : Size) : Set where
  coinductive
  field
    head : Nat
    tail : {j : Size< i} → Stream j
open Stream

zip : ∀ {i} → Stream i → Stream i → Stream i
zip xs ys .head = xs .head + ys .head
zip xs ys .tail = zip (xs .tail) (ys .tail)

fibonacci : ∀ {i} → Stream i
fibonacci .head = 0
fibonacci .tail .head = 1
fibonacci .tail .tail = zip fibonacci (fibonacci .tail)

fifth : fibonacci .tail .tail .tail .tail .head ≡ 3
fifth = refl

shallower : ∀ {i} {j : Size< i} → Stream i → Stream j
shallower xs = xs
