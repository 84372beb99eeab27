-- A call through an instance of the same block is a call to the function in its field.
module InstanceInOpenBlock where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

record Even (A : Set) : Set where
  field even : A → Bool
open Even {{...}}

go : Nat → Bool
instance
  numbers : Even Nat
  numbers = record { even = go }
go (suc (suc n)) = even n
go n = n == 0
