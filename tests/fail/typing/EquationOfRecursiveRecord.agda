-- An equation between two stuck records is not expanded, which need never end.
module EquationOfRecursiveRecord where

open import Agda.Builtin.Equality

data ⊥ : Set where

record Chain : Set where
  inductive
  eta-equality
  field next : Chain

postulate this that : Chain

apart : this ≡ that → ⊥
apart () -- error: not-empty
