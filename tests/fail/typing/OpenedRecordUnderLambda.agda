{-# OPTIONS --safe #-}
-- Inside an irrelevant argument, a λ cannot open its own record, wherever it stands.
module OpenedRecordUnderLambda where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality
data ⊥ : Set where

record Sq (A : Set) : Set where
  constructor sq
  field .un : A
K : {A : Set} → A → Nat → A
K a _ = a
record Apart : Set where
  constructor apart
  field f : Sq Bool → Bool
        e : ∀ s → sq (f s) ≡ s
        t : f (sq true) ≡ true
        u : f (sq false) ≡ false
g : (a b : Nat) → Sq Apart -- error: recheck
g a b = sq (K (apart _ (λ s → refl) refl refl) b)
no : Apart → ⊥
no (apart f e t u) with f (sq true)
no (apart f e refl ()) | _
ab : .⊥ → ⊥
ab ()
boom : ⊥
boom with g 0 0
... | sq x = ab (no x)
