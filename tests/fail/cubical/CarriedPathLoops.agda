-- A path that a match has carried goes through other points than before.
{-# OPTIONS --safe --cubical #-}
module CarriedPathLoops where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
data ⊤ : Set where tt : ⊤
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
data Tower : Set where
  ground : Tower
  floor : (z : Tower) → z ≡ z → Tower
  lift : (z : Tower) (p : z ≡ z) → floor z p ≡ z
record Done : Set where
  constructor done
  field .sign : ⊤
climb : Tower → Done -- error: termination
f : (x z : Tower) → Eq x z → z ≡ z → I → Done
climb ground = done tt
climb (floor z p) = f (floor z p) z (transp (λ i → Eq (floor z p) (lift z p i)) i0 rfl) p i0
climb (lift z p i) = done tt
f x _ rfl p i = climb (p i)
