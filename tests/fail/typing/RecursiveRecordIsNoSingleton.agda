-- The singleton test ends on a recursive record with η.
module RecursiveRecordIsNoSingleton where

open import Agda.Builtin.Equality

record Chain : Set where
  inductive
  eta-equality
  field next : Chain

same : (a b : Chain) → a ≡ b
same a b = a≡a -- error: type-mismatch
  where postulate a≡a : a ≡ a
