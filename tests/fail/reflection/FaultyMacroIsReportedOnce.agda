module FaultyMacroIsReportedOnce where

open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection
open import Agda.Builtin.Unit

macro
  faulty : Term → TC ⊤
  faulty hole = 5 5 -- error: not-a-function

use : Nat
use = faulty
