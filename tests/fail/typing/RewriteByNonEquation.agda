-- `rewrite` needs an equation.
module RewriteByNonEquation where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

same : Nat → Nat
same n rewrite n = n -- error: not-an-equation
