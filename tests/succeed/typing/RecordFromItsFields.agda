-- A record type that is inferred from its fields has the parameters of the module that we are in.
module RecordFromItsFields (Unused : Set) where

open import Agda.Builtin.Nat

record Counter : Set where
  field ticks : Nat

fresh = record { ticks = 0 }

read = λ counter → counter .Counter.ticks

one : Nat
one = let record { ticks = n } = record { ticks = 1 } in n

interleaved mutual
  mutual
    start : Nat
    start = Counter.ticks fresh
