-- The interval, partial elements, paths, and the Kan operations.
{-# OPTIONS --erased-cubical --safe --no-sized-types --no-guardedness #-}
module Agda.Primitive.Cubical where

{-# BUILTIN CUBEINTERVALUNIV IUniv #-}
{-# BUILTIN INTERVAL I #-}
{-# BUILTIN IZERO i0 #-}
{-# BUILTIN IONE i1 #-}

infix 30 primINeg
primitive primINeg : I → I

infixr 20 primIMin
primitive primIMin : I → I → I

infixr 20 primIMax
primitive primIMax : I → I → I

{-# BUILTIN ISONE IsOne #-}

postulate itIsOne : IsOne i1
{-# BUILTIN ITISONE itIsOne #-}

postulate IsOne1 : (i j : I) → IsOne i → IsOne (primIMax i j)
{-# BUILTIN ISONE1 IsOne1 #-}

postulate IsOne2 : (i j : I) → IsOne j → IsOne (primIMax i j)
{-# BUILTIN ISONE2 IsOne2 #-}

{-# BUILTIN PARTIAL Partial #-}
{-# BUILTIN PARTIALP PartialP #-}

postulate isOneEmpty : ∀ {ℓ} {A : Partial i0 (Set ℓ)} → PartialP i0 A
{-# BUILTIN ISONEEMPTY isOneEmpty #-}

postulate PathP : ∀ {ℓ} (A : I → Set ℓ) → A i0 → A i1 → Set ℓ
{-# BUILTIN PATHP PathP #-}

syntax primPOr φ ψ u v = [ φ ↦ u , ψ ↦ v ]
primitive
  primPOr : ∀ {ℓ} (i j : I) {A : Partial (primIMax i j) (Set ℓ)} →
    PartialP i (λ o → A (IsOne1 i j o)) → PartialP j (λ o → A (IsOne2 i j o)) → PartialP (primIMax i j) A
  primTransp : ∀ {ℓ} (A : (i : I) → Set (ℓ i)) → I → A i0 → A i1
  primHComp : ∀ {ℓ} {A : Set ℓ} {φ : I} → (I → Partial φ A) → A → A
  primComp : ∀ {ℓ} (A : (i : I) → Set (ℓ i)) {φ : I} → ((i : I) → Partial φ (A i)) → A i0 → A i1
