-- Names and metas are determined by their numbers.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.Reflection.Properties where

open import Agda.Builtin.Equality
open import Agda.Builtin.Reflection

primitive
  primQNameToWord64sInjective : ∀ x y → primQNameToWord64s x ≡ primQNameToWord64s y → x ≡ y
  primMetaToNatInjective : ∀ x y → primMetaToNat x ≡ primMetaToNat y → x ≡ y
