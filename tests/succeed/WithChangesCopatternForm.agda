-- The clauses of a `with` may write a copattern otherwise than their parent does. That is only a warning.
module WithChangesCopatternForm where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

pair : Σ Nat λ _ → Nat
snd pair = 0
fst pair with 1
pair .fst | n = n
