{-# OPTIONS --cubical --safe #-}
-- Points of a higher type that a match makes one need not have one size.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module DescentBetweenJoinedPoints where

open import Aux.Absurd

data Tower : Set where
  ground : Tower
  floor : Tower → Tower
  lift : (x : Tower) → floor x ≡ x

record Done : Set where
  constructor done
  field .sign : ⊤

climb : Tower → Done -- error: termination
swap : (x y : Tower) → Eq y x → Done
climb ground = done tt
climb (floor x) = swap x (floor x) (toEq (lift x))
climb (lift x i) = done tt
swap x _ rfl = climb x
