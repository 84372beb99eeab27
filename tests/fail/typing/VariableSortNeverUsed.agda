-- With no use, nothing determines the sort of a variable's type.
module VariableSortNeverUsed where

open import Agda.Builtin.Nat

variable unused : Nat → _ -- error: unsolved-meta
