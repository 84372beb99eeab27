-- The first use must determine the sort of a variable's type, and all uses share that sort.
module VariableWithoutSort where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

variable anything : _

postulate same : anything ≡ anything -- error: unsolved-meta

postulate small : anything ≡ 1

postulate large : anything ≡ Nat -- error: type-mismatch
