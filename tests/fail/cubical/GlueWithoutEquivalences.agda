{-# OPTIONS --cubical --safe #-}
-- `Glue` needs the proof that the builtin equivalences are such.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module GlueWithoutEquivalences where

open import Agda.Primitive
open import Agda.Primitive.Cubical
data ⊥ : Set where
record ⊤ : Set where
record Any {a b} (A : Set a) (B : Set b) : Set (a ⊔ b) where
{-# BUILTIN EQUIV Any #-}
primitive
  primGlue : ∀ {a b} (A : Set a) {φ : I} (T : Partial φ (Set b)) (e : PartialP φ (λ o → Any (T o) A)) → Set b -- error: missing-builtin
line : I → Set
line i = primGlue ⊤ {primIMax (primINeg i) i} (λ { (i = i0) → ⊤ ; (i = i1) → ⊥ }) (λ _ → record {})
boom : ⊥
boom = primTransp line i0 _ -- error: type-mismatch
