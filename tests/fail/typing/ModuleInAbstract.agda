-- A module inside `abstract` does not see through it.
module ModuleInAbstract where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

abstract
  one : Nat
  one = 1

  module Inner where
    known : one ≡ 1
    known = refl -- error: type-mismatch
