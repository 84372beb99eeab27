-- A match on a composition does not read a relevant variable from an irrelevant argument.
{-# OPTIONS --safe --cubical #-}
module LiftReadsIrrelevantArgument where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Unit
open import Agda.Builtin.Bool
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
data S : Set where
  a b : S
  seg : a ≡ b
absurd : ⊥ → ⊤ ≡ ⊥
absurd ()
P : ⊥ → S → Set
P _ a = ⊤
P _ b = ⊥
P e (seg i) = absurd e i
data IsA : S → Set where isA : IsA a
data Box : Set where box : .Bool → Box
data Is (x : Bool) : Box → Set where is : Is x (box x)
f : (x : Bool) (r : Box) → Is x r → Bool → S → Bool
f x r is true s = x
f x (box _) is false a = x
f x (box _) is false b = x
f x (box _) is false (seg i) = x
h : S
h = hcomp {φ = i0} (λ _ ()) a
t2 : Eq (f true (box false) is false h) false
t2 = rfl -- error: type-mismatch
