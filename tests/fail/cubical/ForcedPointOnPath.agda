-- A point that an index forces may be at an end, so no one branch will do.
{-# OPTIONS --safe --cubical #-}
module ForcedPointOnPath where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
data ⊤ : Set where tt : ⊤
open import Agda.Builtin.Bool
data S : Set where
  a b : S
  seg : a ≡ b
data Im (j : I) : S → Set where im : Im j (seg (~ j))
f : ∀ j x → Im j x → Bool → Bool -- error: recheck
f j _ im true = true
f j (seg i) _ false = true
f j _ _ false = false
