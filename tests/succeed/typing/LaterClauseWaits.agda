-- Any clause may wait for the type of its patterns, not just the first.
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat

through : {A : Set} → (List A → Nat) → A → Nat
through f x = f (x ∷ [])

lambda : through (λ { [] → 0 ; (zero ∷ _) → 0 ; (suc n ∷ _) → n }) 3 ≡ 2
lambda = refl

local : Nat → Nat
local n = second true n + viewed n
  where
  second : Bool → _ → Nat
  second true _ = 0
  second false zero = 0
  second false (suc k) = k

  viewed : _ → Nat
  viewed m with m
  ... | zero = 0
  ... | suc k = k
