-- An expression that waits for an instance is checked once the instance has all its arguments.
module InstanceArgumentsFirst where

open import Agda.Builtin.Nat
open import Agda.Primitive

record Curried {a} (A : Set a) (m : Level) : Set (a ⊔ lsuc m) where
  field
    Method : Set m
    run : Method → A
open Curried

instance
  itself : ∀ {a} {A : Set a} → Curried A a
  itself {A = A} .Method = A
  itself .run x = x
  {-# INCOHERENT itself #-}

  under : ∀ {a b m} {A : Set a} {B : A → Set b} ⦃ _ : {x : A} → Curried (B x) m ⦄ → Curried (∀ x → B x) (a ⊔ m)
  under ⦃ c ⦄ .Method = ∀ x → c {x} .Method
  under ⦃ c ⦄ .run f x = c .run (f x)

by : ∀ {a m} {A : Set a} ⦃ c : Curried A m ⦄ → c .Method → A
by ⦃ c ⦄ = c .run

twice : ∀ {a} {A : Set a} → (A → A) → A → A
twice f x = f (f x)

_ : ∀ {a} {A : Set a} → A → (A → A) → A → A
_ = by λ { _ → twice }
