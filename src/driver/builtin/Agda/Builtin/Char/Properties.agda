-- A character is determined by its code point.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.Char.Properties where

open import Agda.Builtin.Equality
open import Agda.Builtin.Char

primitive
  primCharToNatInjective : ∀ x y → primCharToNat x ≡ primCharToNat y → x ≡ y
