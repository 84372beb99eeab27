{-# OPTIONS --cubical --safe --guardedness #-}
-- Recursion and positivity that no transport can disturb.
module MeasuresThatSurvive where

open import Aux.Absurd

data List (A : Set) : Set where
  [] : List A
  _∷_ : A → List A → List A

-- One variable for another reveals no type.
length : (A B : Set) → Eq A B → List B → Nat
length _ _ rfl [] = 0
length A _ rfl (_ ∷ xs) = suc (length A A rfl xs)

-- Nor does a number, though a type is computed from it.
Nest : Nat → Set
Nest zero = Nat
Nest (suc n) = List (Nest n)

count : (m n : Nat) → Eq (m + m) n → List (Nest n) → Nat
count _ _ rfl [] = 0
count m _ rfl (_ ∷ xs) = suc (count m _ rfl xs)

-- A revealed type does not disturb a value that does not hold it.
steps : (X : Set) → Eq Nat X → X → Nat → X
steps _ rfl x zero = x
steps _ rfl x (suc n) = steps Nat rfl (suc x) n

record Stream (A : Set) : Set₁ where
  coinductive
  field
    head : A
    tail : (B : Set) → Eq A B → Stream B

repeat : {A : Set} → A → Stream A
repeat x .Stream.head = x
repeat x .Stream.tail _ rfl = repeat x

data Shape (A : Set) : Nat → Set where
  leaf : Shape A 0
  node : ∀ {n} → A → Shape A n → Shape A (suc n)

Every : ∀ {A n} → (A → Set) → Shape A n → Set
Every P leaf = ⊤
Every P (node x s) = Σ (P x) λ _ → Every P s

data Rose : Set
data Good : Rose → Set
data Rose where
  rose : ∀ {n} → Shape Rose n → Rose
data Good where
  good : ∀ {n} (s : Shape Rose n) → Every Good s → Good (rose s)
