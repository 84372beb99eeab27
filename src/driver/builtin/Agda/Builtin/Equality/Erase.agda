-- Proofs that reduce to `refl` whenever their two sides are equal by definition.
{-# OPTIONS --safe --with-K --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.Equality.Erase where

open import Agda.Builtin.Equality

primitive
  primEraseEquality : ∀ {a} {A : Set a} {x y : A} → x ≡ y → x ≡ y
