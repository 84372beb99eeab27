-- The type with one value.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types --no-universe-polymorphism #-}
module Agda.Builtin.Unit where

record ⊤ : Set where
  instance constructor tt
{-# BUILTIN UNIT ⊤ #-}
