-- An argument is reduced as far as its constructors go, if it is the subject of a `with` or a field of a call.
module DescentByReducedArgument where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

postulate hash : Nat → Nat

start : Nat
start = hash (2 * 3)

Run : Set
Run = Σ Nat λ first → Σ (first ≡ start) λ _ → Nat

pack : ∀ {first} → Σ (first ≡ start) (λ _ → Nat) → Run
pack rest = _ , rest

length : Run → Nat
length (_ , refl , zero) = 0
length (_ , refl , suc n) with earlier ← pack (refl , n) = suc (length earlier)

data Tree : Set where
  leaf : Tree
  node : Σ Nat (λ _ → Tree) → Tree

bump : Σ Nat (λ _ → Tree) → Σ Nat (λ _ → Tree)
bump (n , tree) = suc n , tree

depth : Tree → Nat
depth leaf = 0
depth (node child) = suc (depth (snd (bump child)))
