-- In a module in the `where` block of an opaque function, a definition needs no signature.
module ModuleInOpaqueWhere where
open import Agda.Builtin.Nat

opaque
  double : Nat → Nat
  double n = twice where
    module _ where
      twice = n + n
