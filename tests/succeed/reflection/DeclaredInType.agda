{-# OPTIONS --erasure #-}
module DeclaredInType where

open import Aux.Kit

macro
  number : Term → TC ⊤
  number hole = freshName "n" >>= λ n → declarePostulate (seen n) `Nat >> unify hole (def n [])

-- What a macro declares in a type is not erased.
mutual
  chosen : Nat
  chosen = _

  _ : chosen ≡ number
  _ = refl
