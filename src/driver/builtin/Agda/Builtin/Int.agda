-- Integers: `pos n` is n, and `negsuc n` is -(n + 1).
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.Int where

open import Agda.Builtin.Nat
open import Agda.Builtin.String

data Int : Set where
  pos : (n : Nat) → Int
  negsuc : (n : Nat) → Int
infix 8 pos

{-# BUILTIN INTEGER Int #-}
{-# BUILTIN INTEGERPOS pos #-}
{-# BUILTIN INTEGERNEGSUC negsuc #-}

primitive
  primShowInteger : Int → String
