-- An update that keeps an irrelevant field projects it.
module UpdateKeepsIrrelevant where

open import Agda.Builtin.Nat

record Tagged : Set where
  field
    shown : Nat
    .hidden : Nat

reset : Tagged → Tagged
reset t = record t { shown = 0 } -- error: option-needed
