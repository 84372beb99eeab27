-- Clauses that wait for a meta for good are no error where metas may stay unsolved.
{-# OPTIONS --allow-unsolved-metas #-}
module ClausesStayUnchecked where
open import Agda.Builtin.Nat

Unknown : Set
Unknown = _

f : Unknown → Nat → Nat
f x zero = 0
f zero (suc n) = 1
f (suc m) (suc n) = 2
