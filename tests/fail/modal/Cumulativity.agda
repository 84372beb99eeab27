-- Sorts only rise, and only where a type is not a parameter.
{-# OPTIONS --cumulativity --prop #-}
module Cumulativity where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

down : Set₁ → Set
down A = A -- error: type-mismatch

proof : Set → Prop
proof A = A -- error: type-mismatch

narrow : (Set → Set) → Set₁ → Set
narrow F = F -- error: type-mismatch

record Box (A : Set₂) : Set₂ where field content : A

open′ : Box Set₁ → Box Set
open′ box = box -- error: type-mismatch

mutual
  Small : Set
  Small = _

  large : _≡_ {A = Set₁} Small Set
  large = refl -- error: type-mismatch
