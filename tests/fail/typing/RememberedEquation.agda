-- `with … in` gives the equation of its own branch.
module RememberedEquation where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

holds : (f : Bool → Bool) → Bool
holds f with f true in eq
... | true = true
... | false = use eq -- error: type-mismatch
  where postulate use : f true ≡ true → Bool
