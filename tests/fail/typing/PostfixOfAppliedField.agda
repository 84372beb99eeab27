-- A field whose record a module application has supplied is no projection.
module PostfixOfAppliedField where

open import Agda.Builtin.Nat

record Box : Set where
  field item : Nat

module _ (this that : Box) where
  open Box this
  other : Nat
  other = that .item -- error: not-a-function
