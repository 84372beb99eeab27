module MissingLiteral where

open import Agda.Builtin.Bool

open import Agda.Builtin.Char

vowel : Char → Bool
vowel 'a' = true -- error: missing-cases
