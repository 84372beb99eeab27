{-# OPTIONS --sized-types #-}
-- A comparison that waits for an instance keeps its direction, though it has solved a level meanwhile.
module SizedInstances where

open import Agda.Builtin.Nat
open import Agda.Builtin.Size
open import Agda.Primitive

record Close (i : Size) (m n : Nat) : Set where
  coinductive
  field later : {j : Size< i} → Close j m n

record Chain {ℓ k} (R : Nat → Nat → Set ℓ) (Q : Nat → Nat → Set k) : Set (ℓ ⊔ k) where
  field link : ∀ {l m n} → Q l m → R m n → R l n

step : ∀ {ℓ k} {R : Nat → Nat → Set ℓ} {Q : Nat → Nat → Set k} {{_ : Chain R Q}} {l m n : Nat} → R m n → Q l m → R l n
step {{chain}} second first = Chain.link chain first second

postulate instance close : ∀ {i} → Chain (Close i) (Close i)

both : ∀ {i l m n} → Close i m n → Close ∞ l m → Close i l n
both first second = step first second
