{-# OPTIONS --guardedness #-}
module Unguarded where

open import Agda.Builtin.Coinduction
open import Agda.Builtin.Equality

data ⊥ : Set where

data Loop : Set where
  again : ∞ Loop → Loop

loop : Loop
loop = again (♯ loop)

-- What is forced is no smaller than what held it.
descends : Loop → ⊥ -- error: termination
descends (again l) = descends (♭ l)

forced : ⊥ -- error: termination
forced = ♭ (♯ forced)

skip : Loop → Loop
skip (again l) = ♭ l

eaten : Loop -- error: termination
eaten = again (♯ skip eaten)

no-η : (l : ∞ Loop) → (♯ ♭ l) ≡ l
no-η l = refl -- error: type-mismatch

data Negative : Set where -- error: positivity
  wrap : ∞ (Negative → ⊥) → Negative
