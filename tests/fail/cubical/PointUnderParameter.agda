-- A parameter of a data type may be a container of points.
{-# OPTIONS --safe --cubical #-}
module PointUnderParameter where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
data ⊥ : Set where
data ⊤ : Set where tt : ⊤
data S : Set where
  a b : S
  seg : a ≡ b
absurd : ⊥ → ⊤ ≡ ⊥
absurd ()
data Box (X : Set) : Set where box : X → Box X
data W (F : Set → Set) : Set where w : F S → W F
data IsA : W Box → Set where isA : IsA (w (box a))
false : ⊥ -- error: termination
P : W Box → Set
P (w (box a)) = ⊤
P (w (box b)) = ⊥
P (w (box (seg i))) = absurd false i
g : (x : W Box) → IsA x → P x
g _ isA = tt
false = g (w (box b)) (transp (λ i → IsA (w (box (seg i)))) i0 isA)
