-- An index changes along a path if a part of it does.
{-# OPTIONS --safe --cubical #-}
module PartlyMaskedIndex where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
data ⊥ : Set where
data ⊤ : Set where tt : ⊤
open import Agda.Builtin.Nat
absurd : ⊥ → ⊤ ≡ ⊥
absurd ()
data Two : Set where two : Nat → Two
un : Two → Nat
un (two n) = n
data S : Set where
  a : S
  b : Nat → S
  seg : (t : Two) → a ≡ b (un t)
data Box : Set where box : S → Box
data IsA : Box → Set where isA : IsA (box a)
tr : ∀ n → IsA (box (b n))
tr n = transp (λ i → IsA (box (seg (two n) i))) i0 isA
P : Box → Set -- error: termination
g : (x : Box) → IsA x → P x
P (box a) = ⊤
P (box (b _)) = ⊥
P (box (seg (two n) i)) = absurd (g (box (b n)) (tr n)) i
g _ isA = tt
