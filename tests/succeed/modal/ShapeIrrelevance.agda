-- Under --experimental-irrelevance, a type may mention an irrelevant variable where only its shape counts.
{-# OPTIONS --experimental-irrelevance #-}
module ShapeIrrelevance where

open import Agda.Builtin.Nat
open import Agda.Primitive

data Sized : ..Nat → Set where
  leaf : .(n : Nat) → Sized (suc n)

count : .(n : Nat) → Sized n → Nat
count _ (leaf _) = 1

identity : .(a : Level) (A : Set a) → A → A
identity _ _ x = x

-- An irrelevant `with` passes its subject on as irrelevant.
apply : (.Nat → Nat) → .(Nat → Nat) → .Nat → Nat
apply use f x with .(f x)
... | y = use y
