-- An absurd match on a record transports in the types of its fields.
{-# OPTIONS --safe --cubical #-}
module AbsurdRecordTransports where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Unit
open import Agda.Builtin.Nat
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
ab : ⊥ → 1 ≡ 0
ab ()
N : ⊥ → S → Nat
N _ a = 1
N _ b = 0
N e (seg i) = ab e i
data IsB : S → Nat → Set where isB : IsB b 1
boom : ⊥ -- error: termination
record R : Set where
  inductive
  eta-equality
  constructor mk
  field
    x : S
    p : IsB x (N boom x)
un : R → ⊥
un ()
boom = un (mk a (transp (λ i → IsB (seg (~ i)) 1) i0 isB))
