{-# OPTIONS --rewriting #-}
module Aux.Rules where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

postulate
  Circle : Set
  base : Circle

module _ {B : Set} (b : B) where
  postulate
    rec : Circle → B
    rec-base : rec base ≡ b
  {-# REWRITE rec-base #-}
