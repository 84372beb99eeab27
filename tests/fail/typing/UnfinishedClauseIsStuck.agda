-- A clause is not passed over while another of its patterns is stuck.
module UnfinishedClauseIsStuck where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

record Gate : Set where
  field
    run : Bool → Bool → Bool
    off : ∀ b → run false b ≡ false

gate : Gate
Gate.run gate true true = true
Gate.run gate _ _ = false
Gate.off gate b = refl -- error: type-mismatch
