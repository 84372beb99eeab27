module MissingCase where

open import Agda.Builtin.Bool

both : Bool → Bool → Bool
both true true = true -- error: missing-cases
both false _ = false
