-- A function must respect the rules on the constructors that it matches on.
{-# OPTIONS --rewriting --local-confluence-check #-}
module ClausesAfterRule where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

data Parity : Set where
  even : Parity
  flip : Parity → Parity

postulate twice : ∀ p → flip (flip p) ≡ p
{-# REWRITE twice #-}

is-even : Parity → Bool -- error: not-confluent
is-even even = true
is-even (flip _) = false
