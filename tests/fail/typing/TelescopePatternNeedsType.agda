open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

postulate
  typed : ∀ ((x , y) : Σ Nat λ _ → Nat) → x ≡ y
  untyped : ∀ (x , y) → x + y ≡ 0 -- error: unsolved-meta
