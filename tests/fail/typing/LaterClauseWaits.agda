-- A clause that has waited is still checked for coverage and termination.
open import Agda.Builtin.List
open import Agda.Builtin.Nat

postulate
  through : {A : Set} → (List A → Nat) → A → Nat
  never : {A : Set} → (List A → Nat) → Nat

partial : Nat
partial = through (λ { [] → 0 ; (zero ∷ _) → 0 }) 3 -- error: missing-cases

loop : Nat → Nat -- error: termination
loop n = through (λ { [] → 0 ; (zero ∷ _) → 0 ; (suc _ ∷ _) → loop n }) 3

unknown : Nat
unknown = never λ { [] → 0 ; (zero ∷ _) → 0 ; (suc _ ∷ _) → 1 } -- error: wrong-constructor
