-- Truth values.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types --no-universe-polymorphism #-}
module Agda.Builtin.Bool where

data Bool : Set where
  false : Bool
  true : Bool

{-# BUILTIN BOOL Bool #-}
{-# BUILTIN FALSE false #-}
{-# BUILTIN TRUE true #-}
