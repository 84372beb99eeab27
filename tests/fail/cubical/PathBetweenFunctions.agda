-- Two functions on the empty type have a path, whatever they give.
{-# OPTIONS --safe --cubical #-}
module PathBetweenFunctions where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Unit
open import Agda.Builtin.Bool
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
abs : ⊥ → true ≡ false
abs ()
T : Bool → Set
T true = ⊤
T false = ⊥
data IsT : (⊥ → Bool) → Set where isT : IsT (λ _ → true)
boom : ⊥ -- error: termination
g : (k : ⊥ → Bool) → IsT k → T (k boom)
g _ isT = tt
boom = g (λ _ → false) (transp (λ i → IsT (λ z → abs z i)) i0 isT)
