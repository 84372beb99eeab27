-- The ends of a path that is applied occur in the application.
{-# OPTIONS --safe --cubical #-}
module NegativeInEnds where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
data H (N : Set) : Set₁ where
  pt : Set → H N
  seg : pt N ≡ pt N
at : {A : Set₁} {x y : A} → x ≡ y → I → A
at p k = p k
get : {N : Set} → H N → Set
get (pt X) = X
get {N} (seg i) = get {N} (at seg i0)
data D : Set -- error: positivity
F : Set
F = get {D → ⊥} (at seg i0)
data D where c : F → D
no : D → ⊥
no (c x) = x (c x)
boom : ⊥
boom = no (c no)
