{-# OPTIONS --type-in-type #-}
-- Under this option all levels are equal, also as terms.
module LevelsUnderTypeInType where

open import Agda.Builtin.Equality
open import Agda.Primitive

same : (a b : Level) → a ≡ b
same a b = refl
