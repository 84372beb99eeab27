{-# OPTIONS --rewriting --local-confluence-check #-}
module LocallyConfluent where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Nat

postulate
  +zero : ∀ n → n + zero ≡ n
  +suc : ∀ m n → m + suc n ≡ suc (m + n)
  +assoc : ∀ k m n → (k + m) + n ≡ k + (m + n)
{-# REWRITE +zero +suc +assoc #-}
