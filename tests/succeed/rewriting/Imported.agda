-- A rule holds in every module that depends on its own, for all values of its module's parameters.
{-# OPTIONS --rewriting #-}
module Imported where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Aux.Middle

computes : rec 3 base ≡ 3
computes = refl
