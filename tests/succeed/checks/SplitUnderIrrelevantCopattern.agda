module SplitUnderIrrelevantCopattern where

open import Agda.Builtin.Bool

record Hidden : Set where
  field .secret : Bool

hide : .Bool → Hidden
hide true .Hidden.secret = false
hide false .Hidden.secret = true
