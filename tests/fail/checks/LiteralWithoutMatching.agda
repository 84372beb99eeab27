{-# OPTIONS --no-pattern-matching #-}
module LiteralWithoutMatching where

open import Agda.Builtin.String

reply : String → String
reply "ping" = "pong" -- error: option-needed
reply other = other

record Letter : Set where
  constructor letter
  field text : String

read : Letter → String
read sent = let letter text = sent in text -- error: option-needed
