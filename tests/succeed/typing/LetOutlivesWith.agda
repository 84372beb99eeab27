-- A name keeps its type under a `with`, even where its value needs the old type of a variable.
module LetOutlivesWith where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

postulate
  even : Nat → Bool
  Holds : Bool → Set
  measure : ∀ n → Holds (even n) → Nat

size : ∀ n → Holds (even n) → Nat
size n held using total ← measure n held with even n
... | true = total
... | false = suc total
