module RecordIsNoSmaller where

open import Agda.Builtin.Nat

record Wrap : Set where
  inductive
  eta-equality
  constructor wrap
  field unwrap : Wrap

loop : Wrap → Nat -- error: termination
loop (wrap w) = loop w
