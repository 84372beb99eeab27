-- That an argument is unused is known only after the record's module.
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

record Holder : Set where
  first : Nat → Nat → Nat
  first zero _ = 0
  first (suc n) m = first n m

  early : ∀ n → first n 1 ≡ first n 2
  early n = refl -- error: type-mismatch

late : ∀ h n → Holder.first h n 1 ≡ Holder.first h n 2
late h n = refl
