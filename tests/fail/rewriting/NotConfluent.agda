{-# OPTIONS --rewriting --local-confluence-check #-}
module NotConfluent where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Nat

postulate wrong : ∀ n → n + zero ≡ zero
{-# REWRITE wrong #-} -- error: not-confluent
