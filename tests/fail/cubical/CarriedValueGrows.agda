-- A value that a match has carried may hold a path that no pattern shows.
{-# OPTIONS --safe --cubical #-}
module CarriedValueGrows where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
data ⊥ : Set where
data ⊤ : Set where tt : ⊤
data S : Set where
  a b : S
  seg : a ≡ b
data IsA : S → Set where isA : IsA a
absurd : ⊥ → ⊤ ≡ ⊥
absurd ()
data IsB : S → Set where isB : IsB b
false : S → ⊥ -- error: termination
P : S → Set
P a = ⊤
P b = ⊥
P (seg i) = absurd (false a) i
g : (x : S) → IsA x → P x
g .a isA = tt
h : (x : S) → IsB x → IsA x → ⊥
h .b isB v = g b v
false _ = h a (transp (λ i → IsB (seg (~ i))) i0 isB) isA
boom : ⊥
boom = false a
