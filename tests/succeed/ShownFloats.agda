module ShownFloats where

open import Agda.Builtin.Float
open import Agda.Builtin.List
open import Agda.Builtin.String
open import Agda.Builtin.Equality

shown : List Float → List String
shown [] = []
shown (x ∷ xs) = primShowFloat x ∷ shown xs

_ : shown (1.0e23 ∷ -0.0 ∷ 0.1 ∷ 0.05 ∷ 120.0 ∷ 9999999.0 ∷ 1.0e7 ∷ [])
  ≡ "9.999999999999999e22" ∷ "-0.0" ∷ "0.1" ∷ "5.0e-2" ∷ "120.0" ∷ "9999999.0" ∷ "1.0e7" ∷ []
_ = refl
