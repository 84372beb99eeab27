-- The type of a variable is known only once a search in its scope has ended.
module InstanceFindsVariableType where

open import Agda.Builtin.List
open import Agda.Builtin.Maybe
open import Agda.Builtin.Nat

record Chain (M : Set → Set) : Set₁ where
  field _>>=_ : {A B : Set} → M A → (A → M B) → M B
open Chain ⦃ ... ⦄

postulate
  instance
    lists : Chain List
    maybes : Chain Maybe
  wrap : Nat → List Nat
  before : {A B C : Set} → (A → B) → (B → C) → A → C
  same : {P : Set → Set} {A : Set} → P A → P A

module _ (A B : Set) (f : A → List B) (g : List B → Nat) where
  _ : List A → Nat
  _ = let h = before (_>>= f) g in h
