open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

record Point : Set where
  constructor _,_
  field x y : Nat

postulate
  through : {A B : Set} → (A → B) → A → B
  pair : Σ Nat λ _ → Nat
  nested : Σ Point λ _ → Nat
  first : {A B : Set} → (Σ A (λ _ → B) → Nat) → Σ A (λ _ → B) → Nat

applied inLet inner : Nat
applied = (λ (a , b) → a + b) pair
inLet = through (λ p → let (a , b) = p in a + b) pair
inner = first (λ ((a , _) , c) → a + c) nested
