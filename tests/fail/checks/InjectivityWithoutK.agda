{-# OPTIONS --without-K #-}
module InjectivityWithoutK where

open import Agda.Builtin.Equality

weak : {A : Set} {x : A} (p : _≡_ {A = x ≡ x} refl refl) → p ≡ refl
weak refl = refl -- error: split-stuck
