-- A match on a family transports the later fields of a constructor, and so calls what their types call.
{-# OPTIONS --safe --cubical #-}
module CallThroughTransportedField where
open import Agda.Builtin.Unit
data ⊥ : Set where
open import Agda.Primitive.Cubical renaming (primTransp to transp)
open import Agda.Builtin.Cubical.Path
data S : Set where
  a b : S
  seg : a ≡ b
data IsA : S → Set where isA : IsA a
absurd : ⊥ → ⊤ ≡ ⊥
absurd ()
P : ⊥ → S → Set
P _ a = ⊤
P _ b = ⊥
P e (seg i) = absurd e i
f : ⊥ -- error: termination
data Bx : Set where bx : (x : S) → IsA x → (P f x → ⊥) → Bx
g : Bx → ⊥
g (bx .a isA k) = k tt
f = g (bx b (transp (λ i → IsA (seg i)) i0 isA) (λ z → z))
