{-# OPTIONS --sized-types #-}
-- A size that a module's telescope leaves open is ∞ from the start of the module.
module InTelescope where

open import Agda.Builtin.Size
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
data C : Size → Set where
  leaf : ∀ {i} → Nat → C (↑ i)
  node : ∀ {i} → C i → C (↑ i)
sem : ∀ {i} → C i → (Nat → Nat) → Nat
sem (leaf n) c = n
sem (node x) c = sem x c
record L : Set₁ where
  constructor mk
  field E : Set
        S : E → (Nat → Nat) → Nat
CL : {i : Size} → L
CL {i} = mk (C i) sem
record Comp (l : L) : Set where
  field compile : Nat → L.E l
postulate idem : ∀ {l} (e : Comp l) c v → L.S l (Comp.compile e v) c ≡ v
module T (embed : Comp CL) where
  open Comp embed
  tr : Nat → C ∞
  tr v = node (compile v)
  conf : Nat → Nat → Nat
  conf n _ = n
  p : ∀ v n → v ≡ sem (tr v) (conf n)
  p v n rewrite idem embed (λ _ → n) v = refl
