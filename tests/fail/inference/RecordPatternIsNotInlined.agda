{-# OPTIONS --auto-inline #-}
module RecordPatternIsNotInlined where

open import Agda.Builtin.Bool

record Both : Set where
  constructor both
  field first second : Bool

firstOf : Both → Bool
firstOf (both b _) = b

twins : Both -- error: termination
twins .Both.first  = true
twins .Both.second = firstOf twins
