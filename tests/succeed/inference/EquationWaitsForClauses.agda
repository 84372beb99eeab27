-- An equation about a function waits while that function's clauses wait for their type.
module EquationWaitsForClauses where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

record Box : Set where
  constructor box
  field content : Bool

data Constant : Set where
  constant : (f : Box → Bool) → (∀ b → f b ≡ true) → Constant

example : Constant
example = constant always always-true
  where
  always : _ → Bool
  always (box _) = true

  always-true : ∀ b → always b ≡ true
  always-true _ = refl
