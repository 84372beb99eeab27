-- An overloaded projection reads its parameters from its argument, whatever module applications have given it.
module OverloadedThroughModules where

open import Agda.Builtin.Nat

module Base (n : Nat) where
  record Inner : Set where
    field size : Nat
  record Outer : Set where
    field inner : Inner
    open Inner inner public

module Again (n : Nat) where
  open Base n public

module Unapplied where
  open Again.Inner
  open Again.Outer

  inherited : Again.Outer 1 → Nat
  inherited x = x .size

module Applied where
  module Zero = Base 0
  open Zero.Inner
  open Zero.Outer

  elsewhere : Base.Inner 1 → Nat
  elsewhere x = x .size

module Bare where
  open Base.Outer
  open Base.Inner

  apply : {A B : Set} → (A → B) → A → B
  apply f x = f x

  -- The name that `Outer` has taken over comes first, and is not the one that takes an `Inner`.
  own : Base.Inner 0 → Nat
  own x = apply size x
