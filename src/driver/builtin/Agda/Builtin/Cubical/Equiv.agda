-- Equivalences: functions whose fibres are contractible.
{-# OPTIONS --erased-cubical --safe --no-sized-types --no-guardedness #-}
module Agda.Builtin.Cubical.Equiv where

open import Agda.Primitive
open import Agda.Primitive.Cubical
  renaming (primIMin to _∧_; primIMax to _∨_; primINeg to ~_; primTransp to transp; primHComp to hcomp; primComp to comp)
open import Agda.Builtin.Sigma
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Cubical.Sub renaming (primSubOut to outS)
import Agda.Builtin.Cubical.HCompU

module Helpers = Agda.Builtin.Cubical.HCompU.Helpers
open Helpers

record isEquiv {ℓ ℓ'} {A : Set ℓ} {B : Set ℓ'} (f : A → B) : Set (ℓ ⊔ ℓ') where
  no-eta-equality
  field equiv-proof : (y : B) → isContr (fiber f y)
open isEquiv public

infix 4 _≃_
_≃_ : ∀ {ℓ ℓ'} → Set ℓ → Set ℓ' → Set (ℓ ⊔ ℓ')
A ≃ B = Σ (A → B) isEquiv
{-# BUILTIN EQUIV _≃_ #-}

equivFun : ∀ {ℓ ℓ'} {A : Set ℓ} {B : Set ℓ'} → A ≃ B → A → B
equivFun e = e .fst
{-# BUILTIN EQUIVFUN equivFun #-}

-- A partial element of a fibre extends. Where nothing is known, it extends to the centre.
equivProof : ∀ {la lt} (T : Set la) (A : Set lt) (w : T ≃ A) (a : A) (ψ : I) (f : Partial ψ (fiber (w .fst) a)) →
  Sub (fiber (w .fst) a) ψ f
equivProof T A (f , proof) y ψ known = inS (hcomp sides (proof .equiv-proof y .fst)) where
  sides : I → Partial (ψ ∨ ~ ψ) (fiber f y)
  sides i (ψ = i1) = proof .equiv-proof y .snd (known itIsOne) i
  sides i (ψ = i0) = proof .equiv-proof y .fst
{-# BUILTIN EQUIVPROOF equivProof #-}

module _ {ℓ : I → Level} (P : (i : I) → Set (ℓ i)) where
  private
    -- Transport is at the end of a line of functions that starts at the identity.
    contractible : isEquiv (transp P i0)
    contractible = transp (λ i → isEquiv (transp (λ j → P (i ∧ j)) (~ i))) i0 identity where
      identity : isEquiv λ (x : P i0) → x
      identity .equiv-proof y = (y , refl) , λ (x , p) i → p (~ i) , λ j → p (~ i ∨ j)

    centre : (y : P i1) → fiber (transp P i0) y
    centre y .fst = transp (λ i → P (~ i)) i0 y
    centre y .snd j = transp (λ i → P (i ∨ j)) j (transp (λ i → P (~ i ∨ j)) j y)

  pathToisEquiv : isEquiv (transp P i0)
  pathToisEquiv .equiv-proof y .fst = centre y
  pathToisEquiv .equiv-proof y .snd other j = hcomp sides (contractible .equiv-proof y .fst) where
    sides : I → Partial (~ j ∨ j) (fiber (transp P i0) y)
    sides k (j = i0) = contractible .equiv-proof y .snd (centre y) k
    sides k (j = i1) = contractible .equiv-proof y .snd other k

  pathToEquiv : P i0 ≃ P i1
  pathToEquiv .fst = transp P i0
  pathToEquiv .snd = pathToisEquiv
