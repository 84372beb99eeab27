-- Propositional equality.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.Equality where

data _≡_ {a} {A : Set a} (x : A) : A → Set a where
  instance
    refl : x ≡ x
infix 4 _≡_
{-# BUILTIN EQUALITY _≡_ #-}
