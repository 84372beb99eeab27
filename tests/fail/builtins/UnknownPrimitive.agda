module UnknownPrimitive where

open import Agda.Builtin.Nat

primitive primNatPlus : Nat → Nat → Nat -- error: unknown-primitive
