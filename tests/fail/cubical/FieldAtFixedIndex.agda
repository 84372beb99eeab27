-- A match at one index transports the fields that this index solves, and so calls what their types call.
{-# OPTIONS --safe --cubical #-}
module FieldAtFixedIndex where
open import Agda.Primitive.Cubical
open import Agda.Builtin.Cubical.Path
data ⊥ : Set where
data ⊤ : Set where tt : ⊤
data S : Set where
  a b : S
  seg : a ≡ b
absurd : ⊥ → ⊤ ≡ ⊥
absurd ()
P : ⊥ → S → Set
P _ a = ⊤
P _ b = ⊥
P e (seg i) = absurd e i
false : ⊥ -- error: termination
data D : S → Set where d : (x : S) → P false x → D x -- error: positivity
un : D b → ⊥
un (d _ e) = e
false = un (primTransp (λ i → D (seg i)) i0 (d a tt))
