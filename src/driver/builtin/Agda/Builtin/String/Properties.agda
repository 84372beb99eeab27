-- Strings and lists of characters determine each other.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.String.Properties where

open import Agda.Builtin.Equality
open import Agda.Builtin.String

primitive
  primStringFromListInjective : ∀ x y → primStringFromList x ≡ primStringFromList y → x ≡ y
  primStringToListInjective : ∀ x y → primStringToList x ≡ primStringToList y → x ≡ y
