-- Natural numbers. The clauses decide how open terms reduce; literals compute natively.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types --no-universe-polymorphism #-}
module Agda.Builtin.Nat where

open import Agda.Builtin.Bool

data Nat : Set where
  zero : Nat
  suc : (n : Nat) → Nat
{-# BUILTIN NATURAL Nat #-}

infixl 6 _+_
_+_ : Nat → Nat → Nat
zero + y = y
suc x + y = suc (x + y)
{-# BUILTIN NATPLUS _+_ #-}

-- Subtraction stops at zero.
infixl 6 _-_
_-_ : Nat → Nat → Nat
x - zero = x
zero - suc _ = zero
suc x - suc y = x - y
{-# BUILTIN NATMINUS _-_ #-}

infixl 7 _*_
_*_ : Nat → Nat → Nat
zero * _ = zero
suc x * y = y + x * y
{-# BUILTIN NATTIMES _*_ #-}

infix 4 _==_
_==_ : Nat → Nat → Bool
zero == zero = true
zero == suc _ = false
suc _ == zero = false
suc x == suc y = x == y
{-# BUILTIN NATEQUALS _==_ #-}

infix 4 _<_
_<_ : Nat → Nat → Bool
_ < zero = false
zero < suc _ = true
suc x < suc y = x < y
{-# BUILTIN NATLESS _<_ #-}

-- `div-helper 0 d x d` is x divided by d + 1. The last argument counts down to the next multiple.
div-helper : Nat → Nat → Nat → Nat → Nat
div-helper quotient _ zero _ = quotient
div-helper quotient d (suc x) zero = div-helper (suc quotient) d x d
div-helper quotient d (suc x) (suc gap) = div-helper quotient d x gap
{-# BUILTIN NATDIVSUCAUX div-helper #-}

-- `mod-helper 0 d x d` is the remainder of that division.
mod-helper : Nat → Nat → Nat → Nat → Nat
mod-helper remainder _ zero _ = remainder
mod-helper _ d (suc x) zero = mod-helper 0 d x d
mod-helper remainder d (suc x) (suc gap) = mod-helper (suc remainder) d x gap
{-# BUILTIN NATMODSUCAUX mod-helper #-}
