-- Importing this lets proofs of `_≡_` be rewrite rules.
{-# OPTIONS --rewriting --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.Equality.Rewrite where

open import Agda.Builtin.Equality using (_≡_)

{-# BUILTIN REWRITE _≡_ #-}
