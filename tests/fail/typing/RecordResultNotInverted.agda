-- Equal fields of two calls do not make their arguments equal.
module RecordResultNotInverted where

open import Agda.Builtin.Nat

record Box : Set₁ where
  field content : Set

pack : Set → Box
pack A = record { content = A }

box : Nat → Box
box zero = pack Nat
box (suc n) = pack (Box.content (box n))

same : (n : Nat) → Box.content (box _) → Box.content (box n) -- error: unsolved-meta
same n x = x
