{-# OPTIONS -W error #-}
module UnquotedFunctionIsNoInstance where

open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection

unquoteDecl next =
  declarePostulate (arg (arg-info visible (modality relevant quantity-ω)) next) (quoteTerm (Nat → Nat))
