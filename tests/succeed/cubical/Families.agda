{-# OPTIONS --cubical --safe -WnoUnsupportedIndexedMatch #-}
-- Matching on an indexed family computes on a transported value.
module Families where

open import Aux.Cubes
open import Aux.Turning

data Same {A : Set} (a : A) : A → Set where
  same : Same a a

toPath : {A : Set} {a b : A} → Same a b → a ≡ b
toPath same = refl

fromPath : {A : Set} {a b : A} → a ≡ b → Same a b
fromPath {a = a} p = subst (Same a) p same

cast : {A : Set} (P : A → Set) {a b : A} → Same a b → P a → P b
cast P same x = x

helix : Circle → Set
helix base = Int
helix (loop i) = ua successor i

_ : cast helix (fromPath (loop ∙ loop)) (pos 0) ≡ pos 2
_ = refl

_ : subst helix (toPath (fromPath (sym loop))) (pos 5) ≡ pos 4
_ = refl
