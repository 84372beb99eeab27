{-# OPTIONS --prop #-}
-- Two calls that are equal by irrelevance are still unfolded if that may solve a proof that is left out.
module ProofInPair where

open import Agda.Builtin.Equality

postulate
  P Q : Prop
  A : Set
  first : P → A
  second : Q → A
  pair : A → A → A

record Both : Prop where
  constructor _,_
  field
    left : P
    right : Q

use : Both → A
use (p , q) = pair (first p) (second q)

same : (p : P) (q : Q) → use (p , q) ≡ use (p , q)
same p q = refl {x = use (_ , _)}
