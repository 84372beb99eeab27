{-# OPTIONS --experimental-lazy-instances #-}
-- A choice among overlapping instances waits while a meta hides what tells them apart.
module LazyOverlap where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

record Tag (A : Set) : Set where
  field tag : Nat

postulate
  instance
    any : {A : Set} → Tag A
    number : Tag Nat
  count : {A : Set} ⦃ _ : Tag A ⦄ → (A → Nat) → Nat
{-# OVERLAPPABLE any #-}

later : Nat
later = first
  where
  A : Set
  A = _
  first : Nat
  first = count {A} λ _ → 0
  second : A
  second = true

never : Nat
never = count λ _ → 0
