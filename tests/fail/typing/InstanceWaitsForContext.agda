-- A variable of unknown type may have instance fields, so the search waits for that type.
module InstanceWaitsForContext where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

postulate
  Pointed : Set → Set
  point : {A : Set} {{_ : Pointed A}} → A
  instance naturals : Pointed Nat

postulate
  collapse : ∀ x →
    x -- error: unsolved-meta
    ≡ point -- error: unsolved-meta
