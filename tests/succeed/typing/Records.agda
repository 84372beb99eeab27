-- Record expressions, updates, patterns and projections.
{-# OPTIONS --guardedness --irrelevant-projections #-}
module Records where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.Equality

record Point : Set where
  constructor point
  field x y : Nat

record Line : Set where
  field x : Bool

open Point
open Line

moved : Point → Point
moved p = record p { y = 1 }

_ : moved (point 2 0) ≡ record { x = 2 ; y = 1 }
_ = refl

overloaded : Point → Line → Σ Nat λ _ → Bool
overloaded p l = x p , l .x

sum : Point → Nat
sum = λ (point a b) → let record { y = c } = point b a in b + c

record Sealed : Set where
  no-eta-equality
  pattern
  constructor seal
  field content : Nat

unseal : Sealed → Nat
unseal (seal n) = n

record Stream : Set where
  coinductive
  field
    head : Nat
    tail : Stream
open Stream

from : Nat → Stream
from n .head = n
from n .tail = from (suc n)

_ : from 0 .tail .tail .head ≡ 2
_ = refl

record Proof : Set where
  field .witness : Nat

record Outer : Set where
  field .inner : Proof
  open Proof inner
