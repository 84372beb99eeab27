-- A module takes as many arguments as it has parameters.
module ModuleGivenTooMuch where

open import Agda.Builtin.Nat

module Counter (start : Nat) where

module Wrong = Counter 0 1 -- error: wrong-arity
