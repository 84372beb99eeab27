{-# OPTIONS --safe #-}
module DotPatternsClaimNoMore where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

data Hazy : Set where
  clear : Hazy
  haze : .Hazy → Hazy

data Twice : Hazy → Set where
  twice : .(h : Hazy) → Twice (haze (haze h))

-- Whatever an irrelevant argument seems to hold, a value one deeper is the same value.
peel : (h : Hazy) → Twice h → Nat -- error: termination
peel .(haze (haze h)) t@(twice h) = peel (haze h) t

data Above (p : Σ Nat λ _ → Nat) : Nat → Set where
  above : Above p (suc (fst p))

-- The first part of a pair bounds nothing about the second.
other : (p : Σ Nat λ _ → Nat) (n : Nat) → Above p n → Above p (snd p) → Nat -- error: termination
other p _ above a = other p (snd p) a a
