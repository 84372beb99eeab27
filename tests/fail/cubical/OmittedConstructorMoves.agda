-- A constructor that is left out for a conflict has its target moved.
{-# OPTIONS --safe --cubical #-}
module OmittedConstructorMoves where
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
ab : ⊥ → 0 ≡ 1
ab ()
N : ⊥ → S → Nat
N _ a = 0
N _ b = 1
N e (seg i) = ab e i
boom : ⊥ -- error: termination
data D : S → Nat → Set where
  d : (x : S) → D x (N boom x)
  o : (x : S) → ⊥ → D x 0
mv : (x : S) → IsA x → D x 0
mv _ isA = d a
un : D b 0 → ⊥
un (o _ e) = e
boom = un (mv b (transp (λ i → IsA (seg i)) i0 isA))
