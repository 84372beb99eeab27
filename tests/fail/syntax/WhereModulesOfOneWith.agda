module WhereModulesOfOneWith where

open import Agda.Builtin.Bool

flip : Bool → Bool
flip b with b
... | true = result
  module Branch where result = false
... | false = result
  module Branch where result = true -- error: clashing-module
