{-# OPTIONS --erasure --cubical-compatible #-}
-- An inferred type may use its own erased variable.
module ErasedVariableInInferredType where

module _ (Same : {A : Set} → A → Set) (same : {A : Set} (x : A) → Same x) where
  both : {A : Set} {B : A → Set} (f : (@0 x : A) → B x) → Same f
  both f = same f
