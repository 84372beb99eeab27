-- A parameter in the interval lets a path move a data type, and so run its fields.
{-# OPTIONS --safe --cubical #-}
module IntervalParameter where
open import Agda.Primitive.Cubical renaming (primTransp to transp)
open import Agda.Builtin.Cubical.Path
data ⊥ : Set where
data ⊤ : Set where tt : ⊤
data S : Set where
  a b : S
  seg : a ≡ b
data IsA : S → Set where isA : IsA a
absurd : ⊥ → ⊤ ≡ ⊥
absurd ()
Q : (I → Set) → S → Set
Q L a = L i0
Q L b = L i1
Q L (seg i) = L i

f : ⊥ -- error: termination
data R (i : I) : Set where r : absurd f i → R i -- error: positivity
g : (x : S) → IsA x → Q R x
g .a isA = r tt
un : R i1 → ⊥
un (r z) = z
f = un (g b (transp (λ i → IsA (seg i)) i0 isA))
