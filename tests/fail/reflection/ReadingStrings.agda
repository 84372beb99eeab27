-- A fault in a string that a macro reads is reported at the call.
module ReadingStrings where

open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection renaming (bindTC to _>>=_)
open import Agda.Builtin.String
open import Agda.Builtin.Unit

macro
  read : String → Term → TC ⊤
  read text hole = checkFromStringTC text (def (quote Nat) []) >>= unify hole

early : Nat
early = read "late" -- error: not-in-scope

late : Nat
late = read "1 +)" -- error: parse-error

large : Nat
large = read "Nat" -- error: type-mismatch
