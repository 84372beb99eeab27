-- The primitives on floating-point numbers.
module Floats where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Float
open import Agda.Builtin.Int
open import Agda.Builtin.List
open import Agda.Builtin.Maybe
open import Agda.Builtin.Sigma

nan infinity : Float
nan = primFloatDiv 0.0 0.0
infinity = primFloatDiv 1.0 0.0

_ : primFloatNegate nan ≡ nan
_ = refl

_ : primFloatEquality nan nan ∷ primFloatEquality 0.0 -0.0 ∷ primFloatIsSafeInteger 9007199254740992.0 ∷ []
  ≡ false ∷ true ∷ false ∷ []
_ = refl

_ : primShowFloat 0.1 ∷ primShowFloat 0.05 ∷ primShowFloat 1.0e7 ∷ primShowFloat -0.0 ∷ primShowFloat infinity ∷ []
  ≡ "0.1" ∷ "5.0e-2" ∷ "1.0e7" ∷ "-0.0" ∷ "Infinity" ∷ []
_ = refl

_ : primFloatRound 2.5 ∷ primFloatFloor -0.5 ∷ primFloatCeiling 1.0e20 ∷ primFloatRound nan ∷ []
  ≡ just (pos 2) ∷ just (negsuc 0) ∷ just (pos 100000000000000000000) ∷ nothing ∷ []
_ = refl

_ : primFloatToRatio -0.75 ∷ primFloatToRatio infinity ∷ primFloatToRatio 0.0 ∷ []
  ≡ (negsuc 2 , pos 4) ∷ (pos 1 , pos 0) ∷ (pos 0 , pos 1) ∷ []
_ = refl

_ : primFloatDecode 12.0 ∷ primFloatDecode 5.0e-324 ∷ primFloatDecode infinity ∷ []
  ≡ just (pos 3 , pos 2) ∷ just (pos 1 , negsuc 1073) ∷ nothing ∷ []
_ = refl

_ : primFloatEncode (pos 3) (negsuc 0) ∷ primFloatEncode (pos 1) (pos 971) ∷ primFloatEncode (pos 1) (pos 972) ∷ []
  ≡ just 1.5 ∷ just 1.99584030953472e292 ∷ nothing ∷ []
_ = refl

_ : primRatioToFloat (pos 1) (negsuc 2) ∷ primRatioToFloat (pos 0) (pos 0) ∷ primNatToFloat 9007199254740995 ∷ []
  ≡ -0.3333333333333333 ∷ nan ∷ 9007199254740996.0 ∷ []
_ = refl

_ : primNatToFloat 36893488147419111423 ≡ 36893488147419111424.0
_ = refl

_ : primFloatATan2 1.0 -1.0 ≡ 2.356194490192345
_ = refl

_ : primFloatToWord64 nan ≡ nothing
_ = refl

_ : primFloatToRatio 1.5 .snd ≡ pos 2
_ = refl
