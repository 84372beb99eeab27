-- An irrelevant projection does not compute.
{-# OPTIONS --irrelevant-projections #-}
module IrrelevantFieldIsStuck where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

record Hidden : Set where
  constructor hide
  field .secret : Nat

.Reveal : Set
Reveal = let proof : Hidden.secret (hide 1) ≡ 1
             proof = refl -- error: type-mismatch
         in Nat
