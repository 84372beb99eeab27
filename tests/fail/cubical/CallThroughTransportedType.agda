-- A match on a family transports along the type of its function, and so calls what that type calls.
{-# OPTIONS --safe --cubical #-}
module CallThroughTransportedType where
open import Agda.Primitive.Cubical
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

g : (x : S) → IsA x → P x
g .a isA = tt

false = g b (primTransp (λ i → IsA (seg i)) i0 isA)
