-- Some use must determine the sort of a variable's type.
module VariableWithoutSort where

open import Agda.Builtin.Equality

variable anything : _ -- error: unsolved-meta

postulate same : anything ≡ anything
