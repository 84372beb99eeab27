module VariablesOutOfReach where

open import Agda.Builtin.Unit

variable
  u : ⊤
  A : Set

postulate
  P : ⊤ → Set
  singleton : P u -- error: misplaced-variable

data Tagged (x : A) : Set
data Tagged x where
  tag : A → Tagged x -- error: sort-too-large

-- Only a name keeps its last hidden arguments.
applied = (λ {B : Set} {C : Set} → B → C) {⊤} -- error: unsolved-meta
