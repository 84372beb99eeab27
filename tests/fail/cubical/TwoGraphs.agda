-- A body that names a data type may transport along it, and so run its fields.
{-# OPTIONS --safe --cubical #-}
module TwoGraphs where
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
false : ⊥ -- error: termination
Q : S → Set
Q a = ⊤
Q b = ⊥
Q (seg i) = absurd false i
g : (x : S) → IsA x → Q x
g _ isA = tt
P : S → Set
P a = ⊤
P b = ⊥
P (seg i) = absurd (g b (transp (λ i → IsA (seg i)) i0 isA)) i
data D (x : S) : Set where d : P x → D x -- error: positivity
un : D b → ⊥
un (d e) = e
false = un (transp (λ i → D (seg i)) i0 (d tt))
