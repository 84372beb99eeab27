-- A path constructor under a function has no boundary that could be checked.
{-# OPTIONS --safe --cubical #-}
module PointInComputedValue where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
data ⊥ : Set where
data ⊤ : Set where tt : ⊤
open import Agda.Builtin.Bool
data S : Set where
  a b : S
  seg : a ≡ b
T : Bool → Set
T true = ⊤
T false = ⊥
data Wrap (g : S → ⊤) : ⊤ → Set where wr : (y : S) → Wrap g (g y)
data Im {A : Set} (k : ⊤ → A) : A → Set where im : Im k (k tt)
f : ∀ g z (k : ⊤ → Wrap g z) v → Im k v → Bool → Bool -- error: recheck
f g z k _ im true = true
f g _ k (wr a) _ false = true
f g _ k (wr b) _ false = false
f g _ k (wr (seg i)) _ false = true
boom : ⊥
boom = transp (λ i → T (f (λ _ → tt) tt (λ _ → wr (seg i)) (wr (seg i)) im false)) i0 tt
