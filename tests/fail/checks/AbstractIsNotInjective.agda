{-# OPTIONS --injective-type-constructors #-}
module AbstractIsNotInjective where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

abstract
  Const : Bool → Set
  Const _ = Bool

apart : (b : Bool) → Const b ≡ Const true → b ≡ true
apart _ refl = refl -- error: split-stuck
