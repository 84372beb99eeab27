-- Nothing outside Prop can tell two proofs apart, and Prop is predicative.
{-# OPTIONS --prop #-}
module Propositions where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

data Empty : Set where

data Two : Prop where one two : Two

data Squash (A : Set) : Prop where squash : A → Squash A

data Same {P : Prop} (p : P) : P → Set where same : Same p p

data Holder : Set where hold : Two → Holder

data Tag : Squash Bool → Set where tag : (b : Bool) → Tag (squash b)

record Loop : Prop where
  inductive
  pattern
  constructor loop
  field next : Bool → Loop

tell : Two → Bool
tell one = true -- error: split-sort
tell _ = false

lambda : Two → Bool
lambda = λ { one → true ; _ → false } -- error: split-sort

inside : Holder → Bool
inside (hold one) = true -- error: split-sort
inside _ = false

subject : Two → Bool
subject p with p
... | one = true -- error: split-sort
... | _ = false

conflict : Same one two → Empty
conflict () -- error: not-empty

under : hold one ≡ hold two → Empty
under () -- error: not-empty

forced : Tag (squash true) → Empty
forced () -- error: not-empty

injective : (a b : Bool) → Same (squash a) (squash b) → a ≡ b
injective a b same = refl -- error: type-mismatch

recursive : Loop → Empty
recursive (loop next) = recursive (next true) -- error: split-sort

record Witness : Prop where -- error: sort-too-large
  field value : Bool

data Large : Prop where
  large : ((P : Prop) → P) → Large -- error: sort-too-large

AsSet : Set
AsSet = Two -- error: type-mismatch

AsProp : Prop
AsProp = Two → Bool -- error: type-mismatch
