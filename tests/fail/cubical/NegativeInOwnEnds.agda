-- A type may occur negatively in the end of a path constructor of its block.
{-# OPTIONS --safe --cubical #-}
module NegativeInOwnEnds where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
at : {A : Set₁} {x y : A} → x ≡ y → I → A
at p k = p k
data D : Set -- error: positivity
data H : Set₁ where
  pt : Set → H
  seg : pt (D → ⊥) ≡ pt (D → ⊥)
get : H → Set
get (pt X) = X
get (seg i) = get (at seg i0)
F : Set
F = get (at seg i0)
data D where c : F → D
no : D → ⊥
no (c x) = x (c x)
boom : ⊥
boom = no (c no)
