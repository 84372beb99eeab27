-- A copattern does not wait for a later clause to determine the record type.
module CopatternAtUnknownType where

open import Agda.Builtin.Nat

record Box : Set where
  field content : Nat
open Box

mutual
  one : _
  one .content = 1 -- error: not-a-record

  same : Box
  same = one
