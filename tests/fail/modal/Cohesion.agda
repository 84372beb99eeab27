-- A continuous variable never gets into a flat argument.
{-# OPTIONS --cohesion #-}
module Cohesion where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

data ♭ (@♭ A : Set) : Set where
  flat : @♭ A → ♭ A

postulate crisp : (@♭ n : Nat) → n ≡ n

direct : Nat → ♭ Nat
direct n = flat n -- error: cohesion-use

named : Nat → ♭ Nat
named n = let m = n in flat m -- error: cohesion-use

declared : Nat → ♭ Nat
declared n = flat m where
  @♭ m : Nat
  m = n -- error: cohesion-use

inferred : (n : Nat) → n ≡ n
inferred n = crisp _ -- error: cohesion-use

postulate domain : (A : Set) → @♭ A → A -- error: cohesion-use

split : @♭ Nat → Nat
split zero = zero -- error: split-modality
split n = n

solved : (@♭ m : Nat) (n : Nat) → m ≡ suc n → ♭ Nat
solved m n refl = flat m -- error: split-stuck
