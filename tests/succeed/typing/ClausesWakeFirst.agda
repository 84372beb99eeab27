-- When a function's type becomes known, its clauses are checked before the terms that compute with them.
module ClausesWakeFirst where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

atOne : (Nat → Nat) → Nat
atOne f = f 1

result : Nat
result = atOne double where
  double : _
  double n = n + n

  computes : double 2 ≡ 4
  computes = refl
