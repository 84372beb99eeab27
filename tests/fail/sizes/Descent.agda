{-# OPTIONS --sized-types #-}
module Descent where

open import Agda.Builtin.Size

data ⊥ : Set where

-- No match has shown that a smaller size exists.
assumed : (i : Size) (j : Size< i) → ((k : Size) → Size< k) → ⊥ -- error: termination
assumed i j below = assumed j (below j) below

data Below : Size → Set where
  infinite : (j : Size< ∞) → Below ∞

-- `∞` is below itself.
at-infinity : ∀ i → Below i → (∀ k → Below k) → ⊥ -- error: termination
at-infinity _ (infinite j) all = at-infinity j (all j) all

record Stream (i : Size) : Set where
  coinductive
  field tail : {j : Size< i} → Stream j
open Stream

stalls : ∀ {i} → Stream i -- error: termination
stalls {i} .tail {j} = stalls {i} .tail {j}
