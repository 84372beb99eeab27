{-# OPTIONS --safe #-}
module LateSolutionsInOrder where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

module Count (let step : Nat → Nat
                  step = _) where
  count : Nat → Nat
  count zero = zero
  count (suc n) = suc (count (step n))

  solve : step ≡ λ n → n
  solve = refl

three : Count.count 3 ≡ 3
three = refl
