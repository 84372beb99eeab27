-- A split that is stuck is reported at the clauses that might still apply.
module StuckSplitAtItsClause where

open import Agda.Builtin.Bool

postulate guess : Bool → Bool

data Image : Bool → Set where
  known : Image true
  guessed : ∀ b → Image (guess b)

size : Bool → Image true → Bool
size true _ = true
size false known = false -- error: split-stuck
