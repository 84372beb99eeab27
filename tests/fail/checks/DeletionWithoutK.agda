{-# OPTIONS --without-K #-}
module DeletionWithoutK where

open import Agda.Builtin.Equality

uip : {A : Set} {x : A} (p : x ≡ x) → p ≡ refl
uip refl = refl -- error: split-stuck
