{-# OPTIONS --no-pattern-matching #-}
module LiteralWithoutMatching where

open import Agda.Builtin.String

reply : String → String
reply "ping" = "pong" -- error: option-needed
reply other = other
