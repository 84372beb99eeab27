-- Overloaded natural number literals.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.FromNat where

open import Agda.Primitive
open import Agda.Builtin.Nat

record Number {a} (A : Set a) : Set (lsuc a) where
  field Constraint : Nat → Set a
  field fromNat : (n : Nat) {{_ : Constraint n}} → A

open Number {{...}} public using (fromNat)
{-# BUILTIN FROMNAT fromNat #-}
