module LongReductionStops where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

later : Nat → Nat → Nat
later zero x = x
later (suc n) x = later n x

opaque
  sealed : Nat
  sealed = 1

{-# NON_TERMINATING #-}
diverging : Nat
diverging = 1

atSeal : later 5000 sealed ≡ 1
atSeal = refl -- error: type-mismatch

atDivergence : later 5000 diverging ≡ 1
atDivergence = refl -- error: type-mismatch
