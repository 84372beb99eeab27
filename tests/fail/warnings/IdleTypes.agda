{-# OPTIONS -W error #-}
module IdleTypes where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat using (Nat; suc)

data ⊥ : Set where

absurd : ⊥ → Nat
absurd () = 0 -- error: absurd-pattern-requires-absent-rhs

Number = Nat

isZero : Number → Nat
isZero zero = 1 -- error: pattern-shadows-constructor

idle : (m n : Nat) → suc m ≡ n → Nat
idle m n eq rewrite eq = 0 -- error: rewrites-nothing

useful : (m n : Nat) → suc m ≡ n → suc (suc m) ≡ suc n
useful m n eq rewrite eq = refl

postulate
  C : Nat → Set
  explicit : {{_ : (n : Nat) → C n}} → Nat -- error: instance-arg-with-explicit-arg
  sort : {{_ : Set}} → Nat -- error: instance-no-output-type-name
  fine : {A : Set} {{_ : A}} {{_ : {n : Nat} → C n}} → Nat
  instance
    all : (n : Nat) → C n -- error: instance-with-explicit-arg
    any : {A : Set} → A -- error: wrong-instance-declaration

record Pair : Set where
  field first : Nat

pair : Pair
pair = record
  { first = 0
  ; first = 1 -- error: duplicate-field
  ; second = 2 -- error: unknown-field
  }
