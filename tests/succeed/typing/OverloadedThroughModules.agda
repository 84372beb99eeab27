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
