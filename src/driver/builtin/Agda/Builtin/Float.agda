-- IEEE 754 double-precision numbers.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.Float where

open import Agda.Builtin.Bool
open import Agda.Builtin.Int
open import Agda.Builtin.Maybe
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.String
open import Agda.Builtin.Word

postulate Float : Set
{-# BUILTIN FLOAT Float #-}

primitive
  primFloatEquality : Float → Float → Bool
  primFloatInequality : Float → Float → Bool
  primFloatLess : Float → Float → Bool
  primFloatIsInfinite : Float → Bool
  primFloatIsNaN : Float → Bool
  primFloatIsNegativeZero : Float → Bool
  primFloatIsSafeInteger : Float → Bool
  primFloatATan2 : Float → Float → Float
  primFloatDiv : Float → Float → Float
  primFloatMinus : Float → Float → Float
  primFloatPlus : Float → Float → Float
  primFloatPow : Float → Float → Float
  primFloatTimes : Float → Float → Float
  primFloatACos : Float → Float
  primFloatACosh : Float → Float
  primFloatASin : Float → Float
  primFloatASinh : Float → Float
  primFloatATan : Float → Float
  primFloatATanh : Float → Float
  primFloatCos : Float → Float
  primFloatCosh : Float → Float
  primFloatExp : Float → Float
  primFloatLog : Float → Float
  primFloatNegate : Float → Float
  primFloatSin : Float → Float
  primFloatSinh : Float → Float
  primFloatSqrt : Float → Float
  primFloatTan : Float → Float
  primFloatTanh : Float → Float
  primFloatCeiling : Float → Maybe Int
  primFloatFloor : Float → Maybe Int
  primFloatRound : Float → Maybe Int
  primFloatDecode : Float → Maybe (Σ Int λ _ → Int)
  primFloatEncode : Int → Int → Maybe Float
  primFloatToRatio : Float → Σ Int λ _ → Int
  primFloatToWord64 : Float → Maybe Word64
  primIntToFloat : Int → Float
  primNatToFloat : Nat → Float
  primRatioToFloat : Int → Int → Float
  primShowFloat : Float → String

-- Deprecated names.
primFloatNumericalEquality = primFloatEquality
{-# WARNING_ON_USAGE primFloatNumericalEquality "primFloatNumericalEquality is deprecated: use primFloatEquality" #-}
primFloatNumericalLess = primFloatLess
{-# WARNING_ON_USAGE primFloatNumericalLess "primFloatNumericalLess is deprecated: use primFloatLess" #-}
primACos = primFloatACos
{-# WARNING_ON_USAGE primACos "primACos is deprecated: use primFloatACos" #-}
primASin = primFloatASin
{-# WARNING_ON_USAGE primASin "primASin is deprecated: use primFloatASin" #-}
primATan = primFloatATan
{-# WARNING_ON_USAGE primATan "primATan is deprecated: use primFloatATan" #-}
primATan2 = primFloatATan2
{-# WARNING_ON_USAGE primATan2 "primATan2 is deprecated: use primFloatATan2" #-}
primCeiling = primFloatCeiling
{-# WARNING_ON_USAGE primCeiling "primCeiling is deprecated: use primFloatCeiling" #-}
primCos = primFloatCos
{-# WARNING_ON_USAGE primCos "primCos is deprecated: use primFloatCos" #-}
primExp = primFloatExp
{-# WARNING_ON_USAGE primExp "primExp is deprecated: use primFloatExp" #-}
primFloor = primFloatFloor
{-# WARNING_ON_USAGE primFloor "primFloor is deprecated: use primFloatFloor" #-}
primLog = primFloatLog
{-# WARNING_ON_USAGE primLog "primLog is deprecated: use primFloatLog" #-}
primRound = primFloatRound
{-# WARNING_ON_USAGE primRound "primRound is deprecated: use primFloatRound" #-}
primSin = primFloatSin
{-# WARNING_ON_USAGE primSin "primSin is deprecated: use primFloatSin" #-}
primTan = primFloatTan
{-# WARNING_ON_USAGE primTan "primTan is deprecated: use primFloatTan" #-}
