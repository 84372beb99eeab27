open import Agda.Builtin.Nat

mutual
  value = record { count = 1 } -- error: not-a-record

  record Late : Set where
    field count : Nat
