-- Composition in a universe.
{-# OPTIONS --erased-cubical --safe --no-sized-types --no-guardedness #-}
module Agda.Builtin.Cubical.HCompU where

open import Agda.Primitive
open import Agda.Primitive.Cubical
  renaming (primIMin to _∧_; primIMax to _∨_; primINeg to ~_; primTransp to transp; primHComp to hcomp; primComp to comp)
open import Agda.Builtin.Sigma
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Cubical.Sub renaming (primSubOut to outS)

module Helpers where
  isContr : ∀ {ℓ} → Set ℓ → Set ℓ
  isContr A = Σ A λ centre → (y : A) → centre ≡ y

  fiber : ∀ {ℓ ℓ'} {A : Set ℓ} {B : Set ℓ'} → (A → B) → B → Set (ℓ ⊔ ℓ')
  fiber f y = Σ _ λ x → f x ≡ y

  refl : ∀ {ℓ} {A : Set ℓ} {x : A} → x ≡ x
  refl {x = x} _ = x

  sym : ∀ {ℓ} {A : Set ℓ} {x y : A} → x ≡ y → y ≡ x
  sym p i = p (~ i)

  cong : ∀ {ℓ} {A : Set ℓ} {ℓ'} {B : A → Set ℓ'} {x y : A} (f : (a : A) → B a) (p : x ≡ y) →
    PathP (λ i → B (p i)) (f x) (f y)
  cong f p i = f (p i)

  hfill : ∀ {ℓ} {A : Set ℓ} {φ : I} (u : I → Partial φ A) → Sub A φ (u i0) → I → A
  hfill {A = A} {φ} sides base i = hcomp lower (outS base) where
    lower : I → Partial (φ ∨ ~ i) A
    lower j (φ = i1) = sides (i ∧ j) itIsOne
    lower j (i = i0) = outS base

  fill : {ℓ : I → Level} (A : (i : I) → Set (ℓ i)) {φ : I} (u : (i : I) → Partial φ (A i)) →
    Sub (A i0) φ (u i0) → (i : I) → A i
  fill A {φ} sides base i = comp (λ j → A (i ∧ j)) lower (outS base) where
    lower : (j : I) → Partial (φ ∨ ~ i) (A (i ∧ j))
    lower j (φ = i1) = sides (i ∧ j) itIsOne
    lower j (i = i0) = outS base

open Helpers

primitive
  primFaceForall : (I → I) → I
  prim^glueU : {la : Level} {φ : I} {T : I → Partial φ (Set la)} {A : Sub (Set la) φ (T i0)} →
    PartialP φ (T i1) → outS A → hcomp T (outS A)
  prim^unglueU : {la : Level} {φ : I} {T : I → Partial φ (Set la)} {A : Sub (Set la) φ (T i0)} →
    hcomp T (outS A) → outS A

-- A value that is partly known to be a transport is one.
transpProof : ∀ {l} (e : I → Set l) (φ : I) (a : Partial φ (e i0))
  (b : Sub (e i1) φ λ o → transp e i0 (a o)) → fiber (transp e i0) (outS b)
transpProof e φ known result = source i1 , λ j → comp e (square j) (source i1) where
  ahead : e i0 → (i : I) → e i
  ahead x i = transp (λ j → e (i ∧ j)) (~ i) x

  sides : (i : I) → Partial (φ ∨ ~ φ) (e (~ i))
  sides i (φ = i1) = ahead (known itIsOne) (~ i)
  sides i (φ = i0) = transp (λ j → e (~ (i ∧ j))) (~ i) (outS result)

  source : (i : I) → e (~ i)
  source = fill (λ i → e (~ i)) sides (inS (outS result))

  square : (j i : I) → Partial (φ ∨ ~ j ∨ j) (e i)
  square j i (φ = i1) = ahead (known itIsOne) i
  square j i (j = i0) = ahead (source i1) i
  square j i (j = i1) = source (~ i)
{-# BUILTIN TRANSPPROOF transpProof #-}
