-- A dot pattern must be what the other patterns force, also in an irrelevant place.
module IrrelevantDotPattern where

open import Agda.Builtin.Bool

constant : .Bool → Bool
constant .true = true -- error: type-mismatch
