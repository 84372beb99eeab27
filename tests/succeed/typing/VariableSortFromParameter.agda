-- The sort that one use gives to the type of a variable holds for the next, also if it is a parameter's.
open import Agda.Builtin.Equality

module VariableSortFromParameter {a} (A : Set a) (P : A → Set) where

variable x : _

postulate
  first : P x
  next  : x ≡ x
