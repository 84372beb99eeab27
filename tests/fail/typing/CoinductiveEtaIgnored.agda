-- A coinductive record has no η, whatever it says.
{-# OPTIONS --guardedness #-}
module CoinductiveEtaIgnored where

open import Agda.Builtin.Equality

record Idle : Set where
  coinductive
  eta-equality

same : (a b : Idle) → a ≡ b
same a b = refl -- error: type-mismatch
