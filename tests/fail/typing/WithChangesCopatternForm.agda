-- The clauses of a `with` write a copattern as their parent does.
module WithChangesCopatternForm where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

pair : Σ Nat λ _ → Nat
snd pair = 0
fst pair with 1
pair .fst | n = n -- error: with-mismatch
