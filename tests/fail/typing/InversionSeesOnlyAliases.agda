-- To find the head of a clause, inversion unfolds only one-clause functions of earlier blocks.
module InversionSeesOnlyAliases where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

Pick Through Twice : Bool → Set
Pick true = Nat
Pick false = Bool
Through true = Pick true
Through false = Pick false
Twice true = Nat
Twice false = Bool
Twice true = Nat

postulate
  through : {b : Bool} → Through b → Nat
  twice : {b : Bool} → Twice b → Nat

first : Nat
first = through zero -- error: unsolved-meta

second : Nat
second = twice zero -- error: unsolved-meta

third : Nat
third = local zero -- error: unsolved-meta
  where
  Number = Nat
  Flag = Bool

  Local : Bool → Set
  Local true = Number
  Local false = Flag

  postulate local : {b : Bool} → Local b → Nat
