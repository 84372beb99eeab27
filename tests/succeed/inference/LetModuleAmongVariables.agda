-- A module that a `let` applies among the parameters of a module can be used inside, whatever is generalised there.
module LetModuleAmongVariables where

open import Agda.Primitive

variable a b : Level

record Pointed (a b : Level) : Set (lsuc (a ⊔ b)) where
  field
    Carrier : Set a
    Spare : Set b
    point : Carrier

  twice : Carrier
  twice = point

module Outer {P : Pointed a b} (let module P = Pointed P) {other : P.Carrier} where
  module Inner (x : P.Carrier) where
    chosen : P.Carrier
    chosen = P.twice
