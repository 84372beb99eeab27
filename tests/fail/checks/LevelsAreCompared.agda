{-# OPTIONS --safe #-}
module LevelsAreCompared where

open import Agda.Builtin.Bool
open import Agda.Primitive

Large : Bool → Level → Setω
Large true k = (l : Level) → Set k → Set l
Large false _ = (l : Level) → Set l

cast : (b : Bool) (k : Level) → Large b k → Large b (lsuc k)
cast _ _ x = x -- error: type-mismatch
