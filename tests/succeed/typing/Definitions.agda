-- Forward declarations, mutual forms, sealing, levels and inferred types.
module Definitions where

open import Agda.Primitive
open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

data Code : Set
Value : Code → Set

data Code where
  nat : Code
  pi : (a : Code) → (Value a → Code) → Code

Value nat = Nat
Value (pi a b) = (x : Value a) → Value (b x)

data Scope : Set
data Kind : Scope → Set

data Scope where
  empty : Scope
  _,_ : (s : Scope) → Kind s → Scope

data Kind where
  base : ∀ {s} → Kind s

interleaved mutual
  even odd : Nat → Bool
  even zero = true
  odd zero = false
  even (suc n) = odd n
  odd (suc n) = even n

inferred = even 2

Polymorphic : Setω
Polymorphic = ∀ {ℓ} (A : Set ℓ) → A → A

Product : ∀ {a b} → Set a → Set b → Set (lsuc lzero ⊔ b ⊔ a)
Product A B = (C : Set) → (A → B → C) → C

opaque
  hidden : Nat
  hidden = 1

  module Inside where
    shown : Nat
    shown = 2

_ : Inside.shown ≡ 2
_ = refl

opaque
  unfolding hidden
  _ : hidden ≡ 1
  _ = refl

ignores : (f : .Nat → Nat) → f 0 ≡ f 1
ignores f = refl

data Tagged : Nat → Set where
  tagged : Tagged 0

-- Clauses wait for the meta in their type, and the later ones compute with the earlier.
postulate
  Result : Nat → Set
  finish : ∀ n (f : Tagged n → Nat) → ((t : Tagged n) → f t ≡ 1) → Result n

Alias = Result

waiting : ∀ n → Alias n
waiting n = finish _ f g
  where
    f : Tagged _ → Nat
    f tagged = 1
    g : (t : Tagged _) → f t ≡ 1
    g tagged = refl
