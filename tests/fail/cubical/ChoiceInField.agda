{-# OPTIONS --cubical --safe #-}
-- Without K, an irrelevant field cannot open an argument that comes after it.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module ChoiceInField where

open import Aux.Absurd

record Squash (A : Set) : Set where
  constructor squash
  field .content : A

witness : {A : Set} (s : Squash A) (x : A) → Eq (squash x) s → A
witness _ x _ = x

record Choice (A : Set) : Set where
  field .chosen : Squash A → A

choice : (A : Set) → Choice A -- error: recheck
choice A .Choice.chosen s = witness s _ rfl
