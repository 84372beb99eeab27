-- Any two proofs in Prop are equal, and a proof can be taken apart to make another.
{-# OPTIONS --prop #-}
module Propositions where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Primitive

data ⊥ : Prop where

record ⊤ : Prop where

data Squash {a} (A : Set a) : Prop a where
  squash : A → Squash A

map : ∀ {a} {A B : Set a} → (A → B) → Squash A → Squash B
map f (squash x) = squash (f x)

absurd : {A : Set} → ⊥ → A
absurd ()

_≤_ : Nat → Nat → Prop
zero ≤ _ = ⊤
suc m ≤ zero = ⊥
suc m ≤ suc n = m ≤ n

record Below (n : Nat) : Set where
  constructor _,_
  field
    value : Nat
    bound : value ≤ n

byValue : ∀ {n m} (p q : m ≤ n) → _≡_ {A = Below n} (m , p) (m , q)
byValue p q = refl

byEta : ∀ {n} (b : Below n) (p : Below.value b ≤ n) → b ≡ (Below.value b , p)
byEta b p = refl

functions : (F : (Nat → Squash Nat) → Nat) → F squash ≡ F (λ _ → squash 0)
functions F = refl

-- What is irrelevant may go into a proof.
hide : .Nat → Squash Nat
hide n = squash n

record Both (P Q : Prop) : Prop where
  constructor _,_
  field
    left : P
    right : Q

use : {P Q : Prop} → Both P Q → (P → Nat) → Nat
use (p , _) f = f p

Large : Propω
Large = ∀ {a} (P : Prop a) → P → P

Function : Prop₁
Function = (A : Set) → A → ⊤
