-- The type of actions, which only a compiler can run.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.IO where

postulate
  IO : ∀ {a} → Set a → Set a
{-# BUILTIN IO IO #-}
{-# POLARITY IO ++ ++ #-}
