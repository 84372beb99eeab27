-- A meta cannot be solved by a term whose type needs that meta.
{-# OPTIONS --type-in-type #-}
module CycleThroughMetaType where

open import Agda.Builtin.Equality

postulate
  Holds : (A : Set) → A → Set
  solve : (A : Set) (x : A) → A ≡ Holds A x → Set

Test : Set
Test = solve _ _ refl -- error: type-mismatch
