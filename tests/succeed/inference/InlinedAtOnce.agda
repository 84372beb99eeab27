-- A function is judged for inlining once the calls in its body have been inlined.
{-# OPTIONS --auto-inline #-}
module InlinedAtOnce where

open import Agda.Builtin.Bool

record Both : Set where
  field first second : Bool
open Both

firstOf : Bool → Both → Bool
firstOf _ both = first both

again : Bool → Both → Bool
again b both = firstOf b both

twins : Both
first  twins = true
second twins = again false twins
