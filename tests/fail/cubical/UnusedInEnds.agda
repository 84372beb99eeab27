-- An argument is used if it stands in the end of a path that is applied.
{-# OPTIONS --safe --cubical #-}
module UnusedInEnds where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Unit
open import Agda.Builtin.Bool
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
data H (n : Bool) : Set where
  pt : Bool → H n
  seg : pt n ≡ pt n
at : {A : Set} {x y : A} → x ≡ y → I → A
at p k = p k
get : {n : Bool} → H n → Bool
get (pt m) = m
get {n} (seg i) = get {n} (at seg i0)
G : Bool → Bool → Bool
G n true = get {n} (at seg i0)
G n false = true
same : (c : Bool) → G true c ≡ G false c
same c _ = G true c -- error: boundary
T : Bool → Set
T true = ⊤
T false = ⊥
boom : ⊥
boom = transp (λ i → T (same true i)) i0 tt
