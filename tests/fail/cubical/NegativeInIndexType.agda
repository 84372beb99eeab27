{-# OPTIONS --cubical --safe #-}
-- A family holds paths between its indices, so it holds their types.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module NegativeInIndexType where

open import Aux.Absurd

data Poles (X : Set) : Set where
  north south : Poles X
  meridian : X → north ≡ south

data Liar : Set where -- error: positivity
  liar : Eq {A = Poles (Liar → ⊥)} north south → Liar
