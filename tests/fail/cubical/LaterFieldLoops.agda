-- A local function that transports may not name the field that calls it.
{-# OPTIONS --safe --cubical #-}
module LaterFieldLoops where
open import Agda.Builtin.Cubical.Path using ()
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

module _ {A : Set} (P : Nat → A → Set) (a b : A) (e : a ≡ b) where
  pair : Σ Nat λ _ → Nat -- error: termination
  pair .fst = 0
  pair .snd = g b e (λ _ → 0) where
    g : ∀ x → a ≡ x → (P (pair .snd) x → Nat) → Nat
    g _ refl _ = 0
