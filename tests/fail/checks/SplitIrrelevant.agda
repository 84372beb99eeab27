module SplitIrrelevant where

open import Agda.Builtin.Bool

leak : .Bool → Bool
leak true = true -- error: split-irrelevant
leak _ = false
