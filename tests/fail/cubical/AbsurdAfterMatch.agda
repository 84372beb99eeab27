-- An absurd clause too carries its arguments along the type of its function.
{-# OPTIONS --safe --cubical #-}
module AbsurdAfterMatch where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
data ⊥ : Set where
data ⊤ : Set where tt : ⊤
data S : Set where
  a b : S
  seg : a ≡ b
data IsA : S → Set where isA : IsA a
absurd : ⊥ → ⊥ ≡ ⊤
absurd ()
false : ⊥ -- error: termination
P : S → Set
P a = ⊥
P b = ⊤
P (seg i) = absurd false i
g : (x : S) → IsA x → P x → ⊥
g .a isA ()
false = g b (transp (λ i → IsA (seg i)) i0 isA) tt
