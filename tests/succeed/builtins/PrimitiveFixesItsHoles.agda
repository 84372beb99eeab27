module PrimitiveFixesItsHoles where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

postulate Letter : Set
{-# BUILTIN CHAR Letter #-}

primitive primCharToNat : _ → Nat

_ : primCharToNat 'a' ≡ 97
_ = refl
