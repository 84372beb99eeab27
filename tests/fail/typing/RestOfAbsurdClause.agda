-- An absurd pattern excuses the right-hand side, and nothing else of its clause.
module RestOfAbsurdClause where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

data ⊥ : Set where

local : ⊥ → Nat
local () where
  flag : Bool
  flag = 3 -- error: type-mismatch

subject : ⊥ → Nat
subject () with suc true -- error: type-mismatch
... | _

subclause : ⊥ → Nat
subclause () with 1
subclause _ | _ = true -- error: type-mismatch

rewritten : ⊥ → Nat
rewritten () rewrite true -- error: not-an-equation

inverted : ⊥ → Nat
inverted empty with () ← empty where
  flag : Bool
  flag = 3 -- error: type-mismatch
