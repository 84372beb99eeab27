-- `with` may not abstract over a module's parameter, however it is spelt.
module WithOnParameter where

open import Agda.Builtin.Nat

module _ (step : Nat → Nat) where
  twice : Nat
  twice with (λ n → step n) -- error: with-on-parameter
  ... | f = f (f 0)
