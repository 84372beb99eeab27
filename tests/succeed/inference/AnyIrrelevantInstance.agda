-- Any candidate will do for an irrelevant argument, also if each has arguments left to find.
module AnyIrrelevantInstance where
open import Agda.Builtin.Nat

postulate
  Small : Nat → Set
  use : (n : Nat) → .⦃ Small n ⦄ → Nat
  instance
    base : Small 0
    one : ∀ {n} → ⦃ Small n ⦄ → Small (suc n)
    two : ∀ {n} → ⦃ Small n ⦄ → Small (suc (suc n))

_ : Nat
_ = use 4
