{-# OPTIONS --without-K --large-indices #-}
module ConstructorAliases where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

module Boxes (A : Set) where
  data Box : Set where
    box : A → Box

open Boxes Nat using (box)
open Boxes Bool using (box)

byVariable : Nat → Boxes.Box Nat
byVariable n = box n

byResult : Boxes.Box Nat
byResult = box 0 -- error: ambiguous-name

data Named : Set → Set where -- error: sort-too-large
  natural : Named Nat
