{-# OPTIONS --lossy-unification #-}
-- Each nested guess is made once, or this would take 2⁴⁰ steps.
module NestedLossy where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

f : Nat → Nat
f zero = zero
f (suc n) = zero

deep : (n : Nat) →
  f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f n))))))))))))))))))))))))))))))))))))))) ≡
  f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f (f _)))))))))))))))))))))))))))))))))))))))
deep n = refl
