{-# OPTIONS --cumulativity --prop #-}
module Cumulativity where

open import Agda.Primitive
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

lift : ∀ {a} b → Set a → Set (a ⊔ b)
lift _ A = A

large : Setω
large = Nat

proofs : Prop → Set₁
proofs P = P

-- A function type falls in its domain and rises in its codomain.
widen : (Set₁ → Set) → Set → Set₁
widen F = F

data List {a} (A : Set a) : Set a where
  [] : List A
  _∷_ : A → List A → List A

-- A level that is only bounded gets its least value.
numbers : List Nat
numbers = 1 ∷ []

least : List {lzero} Nat
least = numbers

higher : List {lsuc lzero} Nat
higher = 1 ∷ []

record Pair {a} (A B : Set a) : Set a where
  field first : A
        second : B

mixed : ∀ {a b} → Set a → Set b → Set (a ⊔ b)
mixed A B = Pair A B

map : ∀ {a} {A B : Set a} → (A → B) → List {a} A → List {a} B
map f [] = []
map f (x ∷ xs) = f x ∷ map f xs

computes : map suc numbers ≡ 2 ∷ []
computes = refl
