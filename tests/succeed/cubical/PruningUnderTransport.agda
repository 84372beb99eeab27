{-# OPTIONS --cubical #-}
-- A transport that waits for a projection keeps what it moves, so a meta in that can be pruned.
module PruningUnderTransport where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Primitive.Cubical

record Box (A : Set) : Set where
  no-eta-equality
  field content : A

postulate
  Line : I → Set
  start : Box (Line i0)

mutual
  source : Nat → Box (Line i0)
  source = _

  target : Box (Line i1)
  target = _

  moved : ∀ n → target ≡ primTransp (λ i → Box (Line i)) i0 (source n)
  moved n = refl

  known : source 0 ≡ start
  known = refl
