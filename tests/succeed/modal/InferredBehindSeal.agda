{-# OPTIONS --erasure #-}
-- What is left out is checked for erased variables with the types that its own block can see.
module InferredBehindSeal where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

data Ghost (A : Set) : Set where
  ghost : @0 A → Ghost A

opaque
  Veiled : Set
  Veiled = Ghost Nat

  keep : (v : Veiled) → v ≡ v → Veiled
  keep v _ = v

  veil : @0 Nat → Veiled
  veil n = keep _ (refl {x = ghost n})
