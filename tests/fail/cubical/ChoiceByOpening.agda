{-# OPTIONS --cubical --safe #-}
-- Without K, an irrelevant result cannot open its own argument, not even by inference.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module ChoiceByOpening where

open import Aux.Absurd

record Squash (A : Set) : Set where
  constructor squash
  field .content : A

witness : {A : Set} (s : Squash A) (x : A) → Eq (squash x) s → A
witness _ x _ = x

.choose : (A : Set) → Squash A → A -- error: recheck
choose A s = witness s _ rfl
