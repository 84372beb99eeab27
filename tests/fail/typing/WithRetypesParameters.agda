module WithRetypesParameters where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

postulate
  even : Nat → Bool
  Holds : Bool → Set
  use : ∀ n → Holds (even n) → Nat

module Retyped (n : Nat) (held : Holds (even n)) where
  old : Nat
  old with even n
  ... | _ = use n held -- error: type-mismatch

-- A later parameter in a subject keeps the earlier ones as they are.
module Kept (n : Nat) (held : Holds (even n)) (m : Nat) where
  new : Holds (even n)
  new with even n | even m
  ... | _ | _ = held -- error: type-mismatch
