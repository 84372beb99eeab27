-- Running a trusted program from a macro.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.Reflection.External where

open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection
open import Agda.Builtin.Sigma
open import Agda.Builtin.String

-- From the program's name, its arguments and its input, to its exit status, its output and its error output.
postulate execTC : String → List String → String → TC (Σ Nat λ _ → Σ String λ _ → String)
{-# BUILTIN AGDATCMEXEC execTC #-}
