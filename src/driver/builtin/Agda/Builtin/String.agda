-- Text.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.String where

open import Agda.Builtin.Bool
open import Agda.Builtin.Char
open import Agda.Builtin.List
open import Agda.Builtin.Maybe
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

postulate String : Set
{-# BUILTIN STRING String #-}

primitive
  primStringEquality : String → String → Bool
  primStringAppend : String → String → String
  primStringFromList : List Char → String
  primStringToList : String → List Char
  primStringUncons : String → Maybe (Σ Char λ _ → String)
  primShowChar : Char → String
  primShowNat : Nat → String
  primShowString : String → String
