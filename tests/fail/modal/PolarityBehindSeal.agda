-- A hole is solved by one who sees through the seal. The solution must keep the promise behind it.
{-# OPTIONS --safe --polarity #-}
module PolarityBehindSeal where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

opaque
  Positive : Set₁
  Positive = @++ Set → Set

  apply : Positive → @++ Set → Set
  apply F A = F A

host : Bool
host = true where
  negative : Positive
  negative = _ -- error: polarity-use
  opaque
    unfolding Positive apply
    solves : (A : Set) → apply negative A ≡ (A → Bool)
    solves A = refl
