-- Unicode code points.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types --no-universe-polymorphism #-}
module Agda.Builtin.Char where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

postulate Char : Set
{-# BUILTIN CHAR Char #-}

primitive
  primCharEquality : Char → Char → Bool
  primCharToNat : Char → Nat
  primNatToChar : Nat → Char
  primToLower : Char → Char
  primToUpper : Char → Char
  primIsAlpha : Char → Bool
  primIsAscii : Char → Bool
  primIsDigit : Char → Bool
  primIsHexDigit : Char → Bool
  primIsLatin1 : Char → Bool
  primIsLower : Char → Bool
  primIsPrint : Char → Bool
  primIsSpace : Char → Bool
