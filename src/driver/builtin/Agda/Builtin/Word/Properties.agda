-- A word is determined by its value.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.Word.Properties where

open import Agda.Builtin.Equality
open import Agda.Builtin.Word

primitive
  primWord64ToNatInjective : ∀ x y → primWord64ToNat x ≡ primWord64ToNat y → x ≡ y
