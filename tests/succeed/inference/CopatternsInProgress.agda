module CopatternsInProgress where

open import Agda.Builtin.Bool
open import Agda.Builtin.Sigma
open import Agda.Builtin.Equality

record Point : Set where
  field x y : Bool
open Point

-- The last clause compares by η with the clauses before it.
copy : (p : Point) → Σ Point (p ≡_)
copy p .fst .x = p .x
copy p .fst .y = p .y
copy p .snd    = refl

diagonal : Bool → Point
diagonal b .x = b
diagonal b .y = b

along : true ≡ true → Point → Point
along refl p = p

-- The blocked call is inverted under a projection.
_ : (b : Bool) → diagonal b ≡ along _ (diagonal b)
_ = λ _ → refl
