-- An overloaded literal must meet its constraint.
module OverloadedLiteralConstraint where

open import Agda.Builtin.Nat
open import Agda.Builtin.FromNat
open import Agda.Builtin.Unit

data Never : Set where
data Nothing : Set where

instance
  number : Number Nothing
  number = record { Constraint = λ _ → Never ; fromNat = λ { _ {{()}} } }

three : Nothing
three = 3 -- error: no-instance
