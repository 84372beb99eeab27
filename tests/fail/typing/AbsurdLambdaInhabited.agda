-- `λ ()` needs an empty domain.
module AbsurdLambdaInhabited where

open import Agda.Builtin.Nat

none : Nat → Nat
none = λ () -- error: not-empty
