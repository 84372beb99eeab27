-- A hole is an error.
module HoleIsReported where

open import Agda.Builtin.Nat

later : Nat
later = {!!} -- error: open-hole
