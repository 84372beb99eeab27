-- A floating-point literal is no pattern.
module FloatPattern where

open import Agda.Builtin.Bool
open import Agda.Builtin.Float

isHalf : Float → Bool
isHalf 0.5 = true -- error: bad-pattern
isHalf _ = false
