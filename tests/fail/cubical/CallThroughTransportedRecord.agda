-- A match on a family transports its result, and so calls what the types of its fields call.
{-# OPTIONS --safe --cubical #-}
module CallThroughTransportedRecord where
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
f : ⊥ -- error: termination
P : S → Set
P a = ⊤
P b = ⊥
P (seg i) = absurd f i
record R (x : S) : Set where field o : P x -- error: positivity recursive-record
g : (x : S) → IsA x → R x
g .a isA .R.o = tt
f = g b (transp (λ i → IsA (seg i)) i0 isA) .R.o
