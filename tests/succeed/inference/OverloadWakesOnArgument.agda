-- A constructor that waits is taken up when the type of an argument tells which it is, before coverage needs it.
module OverloadWakesOnArgument where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

data One : Set where
  wrap : Bool → One
  none : One

data Two : Set where
  wrap : One → Two
  none : Two

data Box (A : Set) : Set where
  box : A → Box A

boxed : {A B : Set} → (A → B) → A → Box B
boxed f x = box (f x)

data Holds {A : Set} (a : A) : Box A → Set where
  holds : {b : A} → a ≡ b → Holds a (box b)
  spare : {b : Box A} → Holds a b

pick : (b : Bool) → Holds none (boxed (λ x → wrap x) b) → Bool
pick b spare = b
