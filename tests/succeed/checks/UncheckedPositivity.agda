module UncheckedPositivity where

{-# NO_POSITIVITY_CHECK #-}
record Untyped : Set where
  field call : Untyped → Untyped
