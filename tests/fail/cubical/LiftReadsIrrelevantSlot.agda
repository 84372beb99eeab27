-- A match on a composition does not read a relevant variable from an irrelevant field.
{-# OPTIONS --safe --cubical #-}
module LiftReadsIrrelevantSlot where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Unit
open import Agda.Builtin.Bool
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
data S : Set where
  a : S
  loop : a ≡ a
record Box : Set where
  constructor box
  field .un : Bool
data Is (x : Bool) : Box → Set where is : Is x (box x)
f : (x : Bool) (r : Box) → Is x r → S → Bool
f x _ is a = x
f x _ is (loop i) = x
T : Bool → Set
T true = ⊤
T false = ⊥
cast : (P : Box → Set) → P (box true) → P (box false)
cast P t = t
boom : ⊥
boom = cast (λ r → T (f true r is (hcomp {φ = i0} (λ _ ()) a))) tt -- error: type-mismatch
