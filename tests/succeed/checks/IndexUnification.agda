{-# OPTIONS --without-K #-}
module IndexUnification where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality
open import Agda.Builtin.Sigma
open import Agda.Builtin.Unit

data ⊥ : Set where

data Vec (A : Set) : Nat → Set where
  [] : Vec A zero
  _∷_ : {n : Nat} → A → Vec A n → Vec A (suc n)

data Fin : Nat → Set where
  fzero : {n : Nat} → Fin (suc n)
  fsuc : {n : Nat} → Fin n → Fin (suc n)

suc-injective : {m n : Nat} → suc m ≡ suc n → m ≡ n
suc-injective refl = refl

conflict : {n : Nat} → zero ≡ suc n → ⊥
conflict ()

cycle : {n : Nat} → n ≡ suc (suc n) → ⊥
cycle ()

literals : 1000000 ≡ 1000001 → ⊥
literals ()

-- The length equals itself, which higher-dimensional unification disposes of without K.
tails : {A : Set} {n : Nat} {x y : A} {xs ys : Vec A n} → (x ∷ xs) ≡ (y ∷ ys) → xs ≡ ys
tails refl = refl

fsuc-injective : {n : Nat} {i j : Fin n} → fsuc i ≡ fsuc j → i ≡ j
fsuc-injective refl = refl

-- The solution needs a variable that is bound later.
reorder : (m : Nat) (v : Vec Nat m) (n : Nat) → m ≡ suc n → Nat
reorder _ (x ∷ _) n refl = x

pairs : {A : Set} {B : A → Set} {a b : A} {x : B a} {y : B b} → _≡_ {A = Σ A B} (a , x) (b , y) → a ≡ b
pairs refl = refl

projected : (p : Σ Nat λ _ → Nat) → fst p ≡ 3 → 3 ≡ fst p
projected p refl = refl

singleton : (x : ⊤) → x ≡ x → Nat
singleton x refl = 0

first : Nat → Nat → Nat
first x _ = x

reduces-away : (m n : Nat) → n ≡ suc (first m n) → Nat
reduces-away m _ refl = m
