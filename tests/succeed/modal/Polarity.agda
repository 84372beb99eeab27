-- Polarities let a fixed point be taken of an unknown functor, and of one that is postulated or opaque.
{-# OPTIONS --polarity #-}
module Polarity where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

data Mu (F : @++ Set → Set) : Set where
  fold : F (Mu F) → Mu F

data Maybe (@++ A : Set) : Set where
  nothing : Maybe A
  just : A → Maybe A

one : Mu Maybe
one = fold (just (fold nothing))

Reader : @- Set → @++ Set → Set
Reader A B = A → B

Continuation : @+ Set → Set
Continuation A = (A → Nat) → Nat

postulate
  Bag : @++ Set → Set
  tag : @unused Nat → Nat

opaque
  Stream : @++ Set → Set
  Stream A = Nat → A

data Tree : Set where
  bag : Bag Tree → Tree
  stream : Stream Tree → Tree

_ : tag 0 ≡ tag 1
_ = refl
