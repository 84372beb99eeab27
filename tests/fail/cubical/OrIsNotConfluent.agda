-- A union keeps a side whose extent is empty.
{-# OPTIONS --safe --cubical #-}
module OrIsNotConfluent where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Unit
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
one : (φ : I) → ⊥ → IsOne φ
one _ ()
boom : ⊥
lem : (φ : I) → ⊤ → primPOr φ i0 {λ _ → Set} (λ _ → ⊤) (λ _ → ⊥) (one φ boom)
lem φ x = x -- error: type-mismatch
boom = lem i0 tt -- error: type-mismatch
