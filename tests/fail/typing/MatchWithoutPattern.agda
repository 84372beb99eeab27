-- A record without η needs `pattern` to be matched on.
module MatchWithoutPattern where

open import Agda.Builtin.Nat

record Box : Set where
  no-eta-equality
  constructor box
  field item : Nat

read : Box → Nat
read (box n) = n -- error: no-matching
