-- A function type in the second part of a pair has paths too.
{-# OPTIONS --safe --cubical #-}
module FunctionBehindFamilyParameter where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Unit
open import Agda.Builtin.Bool
open import Agda.Builtin.Sigma
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
F = Σ ⊤ λ _ → ⊥ → Bool
a b : F
a = tt , λ _ → true
b = tt , λ _ → false
ab : ⊥ → true ≡ false
ab ()
seg : a ≡ b
seg i = tt , λ e → ab e i
T : Bool → Set
T true = ⊤
T false = ⊥
data IsA : F → Set where isA : IsA a
boom : ⊥ -- error: termination
g : (x : F) → IsA x → T (x .snd boom)
g _ isA = tt
boom = g b (transp (λ i → IsA (seg i)) i0 isA)
