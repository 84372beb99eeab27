-- The parameters written for an overloaded projection are checked.
module OverloadedProjectionParameter where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

record Left (A : Set) : Set where
  field get : A
record Right (A : Set) : Set where
  field get : A
open Left
open Right

read : Left Nat → Nat
read l = get {A = Bool} l -- error: type-mismatch
