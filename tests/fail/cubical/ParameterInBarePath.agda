-- A path constructor without its point has the ends that the expected type names.
{-# OPTIONS --safe --cubical #-}
module ParameterInBarePath where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
data ⊥ : Set where
data ⊤ : Set where tt : ⊤
open import Agda.Builtin.Bool
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
data H (x : ⊥) : Set where
  pt : ⊥ → H x
  p : pt x ≡ pt x
No : Bool → Set
No true = ⊥
No false = ⊤
boom : ⊥ -- error: termination
k : I → H boom
k i = q i where
  q : pt boom ≡ pt boom
  q = p
un : (h : H boom) → Eq (pt boom) h → (c : Bool) → No c → ⊥
un _ rfl true ()
un (pt ()) _ false _
boom = un (k i0) rfl false tt
