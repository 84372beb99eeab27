module AbsurdInhabited where

open import Agda.Builtin.Nat

data ⊥ : Set where

data Fin : Nat → Set where
  fzero : {n : Nat} → Fin (suc n)
  fsuc : {n : Nat} → Fin n → Fin (suc n)

none : Fin 1 → ⊥
none () -- error: not-empty
