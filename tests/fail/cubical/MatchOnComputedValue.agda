-- A match on a computed value transports, though no pattern shows it.
{-# OPTIONS --safe --cubical #-}
module MatchOnComputedValue where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Unit
open import Agda.Builtin.Bool
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
data S : Set where
  a b : S
  seg : a ≡ b
absurd : ⊥ → ⊤ ≡ ⊥
absurd ()
P : ⊥ → S → Set
P _ a = ⊤
P _ b = ⊥
P e (seg i) = absurd e i
data IsA : S → Set where isA : IsA a
ab : ⊥ → true ≡ false
ab ()
B : ⊥ → S → Bool
B _ a = true
B _ b = false
B e (seg i) = ab e i
data Tr : Bool → Set where tr : Tr true
no : Tr false → ⊥
no ()
data Mb : Set where
  just : ⊥ → Mb
  nothing : Mb
boom : ⊥ -- error: termination
data D : S → Set where d : (x : S) → Tr (B boom x) → D x
mv : (x : S) → IsA x → D x
mv _ isA = d a tr
un : (f : ⊤ → D b) (v : D b) → Eq (f tt) v → Mb → ⊥
un f _ rfl (just e) = e
un f (d _ e) _ nothing = no e
boom = un (λ _ → mv b (transp (λ i → IsA (seg i)) i0 isA)) _ rfl nothing
