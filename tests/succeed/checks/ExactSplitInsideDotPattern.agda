{-# OPTIONS --exact-split -W error #-}
module ExactSplitInsideDotPattern where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Maybe

data Proof (m : Maybe Bool) : Set where
  any : Proof m
  known : m ≡ just true → Proof m

-- The last clause is split on `m` and on its content, both of which `refl` determines.
f : (m : Maybe Bool) → Proof m → Bool
f (just true) any = true
f (just false) any = false
f nothing any = false
f m (known refl) = true
