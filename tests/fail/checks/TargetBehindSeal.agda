-- Outside the block, `false` would be read as the constructor's index.
{-# OPTIONS --safe #-}
module TargetBehindSeal where

open import Agda.Builtin.Bool

opaque
  AtTrue : (Bool → Set) → Bool → Set
  AtTrue Family _ = Family true

  host : Bool
  host = true module Inside where
    data Flagged (A : Set) : Bool → Set where
      flagged : AtTrue (Flagged A) false -- error: sealed-outline
