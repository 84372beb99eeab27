-- What the dialect of the paper's prototype has built in.
{-# OPTIONS --type-in-type #-}
module Tog.Prelude where

infix 4 _==_
data _==_ {A : Set} (x : A) : A → Set where
  refl : x == x

J : {A : Set} {x y : A} (P : (x y : A) → x == y → Set) → ((z : A) → P z z refl) → (p : x == y) → P x y p
J {x = x} P base refl = base x
