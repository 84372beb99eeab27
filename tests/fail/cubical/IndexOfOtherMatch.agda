-- The indices on a path are no parts of another argument of the same family.
{-# OPTIONS --safe --cubical #-}
module IndexOfOtherMatch where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
data ⊥ : Set where
data ⊤ : Set where tt : ⊤
data S : Set where
  a b : S
  seg : a ≡ b
data IsA : S → Set where isA : IsA a
absurd : ⊥ → ⊤ ≡ ⊥
absurd ()
false : S → ⊥ -- error: termination
P : S → S → Set
P x a = ⊤
P x b = ⊥
P x (seg i) = absurd (false x) i
g : (x : S) → IsA x → (y : S) → IsA y → P x y
g .a isA .a isA = tt
false _ = g a isA b (transp (λ i → IsA (seg i)) i0 isA)
boom : ⊥
boom = false a
