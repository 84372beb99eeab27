{-# OPTIONS --cubical --safe #-}
-- The proof that `Glue` rests on may not rest on `Glue`.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module EquivalenceBoundEarly where

open import Agda.Primitive
open import Agda.Primitive.Cubical
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Cubical.Sub
open import Agda.Builtin.Sigma
data ⊥ : Set where
record ⊤ : Set where
ab : ∀ {a} {A : Set a} → ⊥ → A
ab ()
record Any {a b} (A : Set a) (B : Set b) : Set (a ⊔ b) where
{-# BUILTIN EQUIV Any #-}
fun : ∀ {a b} {A : Set a} {B : Set b} → Any A B → A → B
{-# BUILTIN EQUIVFUN fun #-} -- error: bad-builtin
Fib : ∀ {a b} {A : Set a} {B : Set b} → (A → B) → B → Set (a ⊔ b)
Fib {A = A} f y = Σ A λ x → f x ≡ y
prf : ∀ {a b} (A : Set a) (B : Set b) (e : Any A B) (y : B) (φ : I) (u : Partial φ (Fib (fun e) y)) → Sub (Fib (fun e) y) φ u
{-# BUILTIN EQUIVPROOF prf #-} -- error: bad-builtin
primitive
  primGlue : ∀ {a b} (A : Set a) {φ : I} (T : Partial φ (Set b)) (e : PartialP φ (λ o → Any (T o) A)) → Set b -- error: missing-builtin
line : I → Set
line i = primGlue ⊤ {primIMax (primINeg i) i} (λ { (i = i0) → ⊤ ; (i = i1) → ⊥ }) (λ _ → record {})
boom : ⊥
boom = primTransp line i0 _ -- error: type-mismatch
abS : ∀ {a} {A : Set a} {φ} {u : Partial φ A} → ⊥ → Sub A φ u
abS ()
fun _ _ = ab boom
prf _ _ _ _ _ _ = abS boom
