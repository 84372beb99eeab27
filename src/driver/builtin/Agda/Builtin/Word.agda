-- Unsigned 64-bit words.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types --no-universe-polymorphism #-}
module Agda.Builtin.Word where

open import Agda.Builtin.Nat

postulate Word64 : Set
{-# BUILTIN WORD64 Word64 #-}

primitive
  primWord64FromNat : Nat → Word64
  primWord64ToNat : Word64 → Nat
