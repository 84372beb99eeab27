-- A rule on a constructor changes which cases a large family has.
{-# OPTIONS --rewriting #-}
module SieveIgnoresRewrite where
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
data T : Set where a b : T
data D : T → Set where
  c1 c2 c3 c4 c5 c6 c7 c8 c9 d1 d2 d3 d4 d5 d6 d7 d8 : D a
  y : D b
postulate p : a ≡ b
{-# REWRITE p #-}
f : D b → Bool
f y = true -- error: missing-cases
t : Bool
t = f c1
