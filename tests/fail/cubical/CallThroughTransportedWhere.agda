-- The type of a local function that transports may not call the function around it.
{-# OPTIONS --safe --cubical #-}
module CallThroughTransportedWhere where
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
f = g b (transp (λ i → IsA (seg i)) i0 isA) where
  g : (x : S) → IsA x → P f x
  g .a isA = tt
