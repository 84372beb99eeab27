-- The sort of a type that waits for an instance gives no level its value.
module SortBehindInstance where

open import Agda.Primitive

record Carrier {ℓ} (T : Set ℓ) : Setω where
  field
    level : Level
    ⟨_⟩ : T → Set level
open Carrier {{...}}

instance
  types : ∀ {ℓ} → Carrier (Set ℓ)
  types {ℓ} .level = ℓ
  types .⟨_⟩ A = A

postulate Every : ∀ {ℓ} {T : Set ℓ} {{_ : Carrier T}} (X : T) → (⟨ X ⟩ → Set) → Set

variable
  ℓ : Level
  A : Set ℓ
  P : A → Set

same : Every A (λ x → P x) → Every A (λ x → P x)
same x = x
