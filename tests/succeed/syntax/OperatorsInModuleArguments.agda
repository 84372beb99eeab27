-- Only closed operators stand directly among a module's arguments, but any may stand inside one.
module OperatorsInModuleArguments where

open import Agda.Builtin.Nat

module Holds (n : Nat) where
  held = n

⌈_⌉ next_ : Nat → Nat
⌈ n ⌉ = n
next n = suc n

module Prefixed = Holds ⌈ next 1 ⌉
module Infixed = Holds ⌈ 1 + 2 * 3 ⌉
