module WrongEquations where

data Nat : Set where
  zero : Nat
  suc : Nat → Nat
{-# BUILTIN NATURAL Nat #-}

_+_ : Nat → Nat → Nat
zero + n = n
suc m + n = m + n
{-# BUILTIN NATPLUS _+_ #-} -- error: bad-builtin
