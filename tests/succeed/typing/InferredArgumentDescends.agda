-- After a `with`, a hidden argument descends in whatever form inference has left it.
module InferredArgumentDescends where
open import Agda.Builtin.Nat

postulate Row : Nat → Set

data Vec (A : Set) : Nat → Set where
  [] : Vec A 0
  _∷_ : ∀ {n} → A → Vec A n → Vec A (suc n)

postulate step : ∀ {n m} → Vec (Row (2 + n)) (suc m) → Vec (Row (1 + n)) (suc m)

count : ∀ {n} → Vec (Row (suc n)) (suc n) → Nat
count (_ ∷ []) = 1
count (r ∷ (s ∷ rs)) with step (r ∷ (s ∷ rs))
... | _ ∷ rest = suc (count rest)
