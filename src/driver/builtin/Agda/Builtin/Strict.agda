-- Application that first evaluates the argument to weak head form.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.Strict where

open import Agda.Builtin.Equality

primitive
  primForce : ∀ {a b} {A : Set a} {B : A → Set b} (x : A) → ((y : A) → B y) → B x
  primForceLemma : ∀ {a b} {A : Set a} {B : A → Set b} (x : A) (f : (y : A) → B y) → primForce x f ≡ f x
