-- Postfix notation gives a field that is opened for instances the first instance argument, which may be a parameter.
module PostfixGivesFirstInstance where

open import Agda.Builtin.Nat

record Sized : Set where
  no-eta-equality
  field size : Nat

record Bounded {{_ : Sized}} : Set where
  no-eta-equality
  field bound : Nat
open Bounded {{...}}

limit : {{s : Sized}} {{_ : Bounded}} → Nat
limit {{s}} = s .bound
