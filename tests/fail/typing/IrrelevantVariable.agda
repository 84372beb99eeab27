-- An irrelevant argument cannot be returned.
module IrrelevantVariable where

open import Agda.Builtin.Nat

leak : .Nat → Nat
leak n = n -- error: irrelevant-use
