-- A transport runs the fields of a data type that an abbreviation hides.
{-# OPTIONS --safe --cubical #-}
module FieldBehindAlias where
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
P : S → Set
P a = ⊤
P b = ⊥
P (seg i) = absurd false i
data D (x : S) : Set where d : P x → D x -- error: positivity
Alias : S → Set
Alias x = D x
g : (x : S) → IsA x → Alias x
g .a isA = d tt
un : D b → ⊥
un (d e) = e
false = un (g b (transp (λ i → IsA (seg i)) i0 isA))
