-- A union of partial elements may be applied outside its extent.
{-# OPTIONS --safe --cubical #-}
module EmptyPartialsInOr where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Unit
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
elim : {A : SSet} → ⊥ → A
elim ()
bad : (φ : I) → IsOne φ
lem : (i j : I) → primPOr i (j ∧ ~ j) {λ _ → Set} (λ _ → ⊤) (λ _ → ⊤) (bad (i ∨ (j ∧ ~ j))) → primPOr i (j ∧ ~ j) {λ _ → Set} (λ _ → ⊤) (λ _ → ⊥) (bad (i ∨ (j ∧ ~ j)))
lem i j x = x
bad φ = elim (lem i0 i0 tt) -- error: type-mismatch type-mismatch
boom : ⊥
boom = lem i0 i0 tt -- error: type-mismatch type-mismatch
