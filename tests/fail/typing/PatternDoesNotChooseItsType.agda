open import Agda.Builtin.Nat

record Point : Set where
  constructor point
  field x y : Nat

postulate ignore : {A : Set} → (A → Nat) → Nat

sum : Nat
sum = ignore (λ p → let point a b = p in a + b) -- error: unsolved-meta
