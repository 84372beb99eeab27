{-# OPTIONS --sized-types #-}
-- An earlier clause splits `f`, so the last call repeats dot patterns that reduce, or that are successors of sizes.
module SplitByEarlierClause where

open import Agda.Builtin.Nat
open import Agda.Builtin.Size

data Tm : Size → Nat → Set where
  var : ∀ {i n} → Tm (↑ i) n
  lam : ∀ {i n} → Tm i (1 + n) → Tm (↑ i) n
  app : ∀ {i n} → Tm i (0 + n) → Tm (↑ i) n

size : ∀ {n} → Tm ∞ n → Nat
size (app (lam (app var))) = 0
size var = 0
size (lam b) = size b
size (app f) = size f

depth : ∀ {i n} → Tm i n → Nat
depth (app (lam (app var))) = 0
depth var = 0
depth (lam b) = depth b
depth (app f) = depth f
