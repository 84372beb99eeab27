-- A transport may swap the fields of a record that a match reveals.
{-# OPTIONS --safe --cubical #-}
module FieldsApartInRevealedRecord where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Unit
open import Agda.Builtin.Sigma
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
open import Agda.Builtin.Cubical.Glue
_×_ : Set → Set → Set
A × B = Σ A λ _ → B
E : (⊤ × ⊥) ≡ (⊥ × ⊤)
E i = primGlue ⊥ (λ { (i = i0) → ⊤ × ⊥ ; (i = i1) → ⊥ × ⊤ }) (λ { (i = i0) → snd , record { equiv-proof = λ () } ; (i = i1) → fst , record { equiv-proof = λ () } })
T : S → Set
T a = ⊤ × ⊥
T b = ⊥ × ⊤
T (seg i) = E i
e : IsA b
e = transp (λ i → IsA (seg i)) i0 isA
f : (x : S) → IsA x → T x -- error: termination
h : (x : S) → IsA x → Eq (f a isA .fst) tt → ⊥
f _ isA .fst = tt
f _ isA .snd = h a isA rfl
h _ isA _ = f b e .fst
boom : ⊥
boom = f a isA .snd
