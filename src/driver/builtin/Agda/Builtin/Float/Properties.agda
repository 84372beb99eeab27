-- A float is determined by its bits.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.Float.Properties where

open import Agda.Builtin.Equality
open import Agda.Builtin.Float

primitive
  primFloatToWord64Injective : ∀ x y → primFloatToWord64 x ≡ primFloatToWord64 y → x ≡ y
