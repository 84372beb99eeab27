-- The meta reaches the irrelevant field only when `make` unfolds.
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

postulate Good : Nat → Set

record Checked : Set where
  constructor checked
  field
    value : Nat
    .proof : Good value

make : ∀ n → .(Good n) → Checked
make n p = checked n p

same : ∀ n .(p : Good n) → make n _ ≡ checked n p
same n p = refl
