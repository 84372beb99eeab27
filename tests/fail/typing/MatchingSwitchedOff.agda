-- Without pattern matching, not even a record is taken apart.
{-# OPTIONS --no-pattern-matching #-}
module MatchingSwitchedOff where

record Box (A : Set) : Set where
  constructor box
  field item : A

open′ : {A : Set} → Box A → A
open′ (box a) = a -- error: option-needed
