-- Reductions long enough for the machine, through each kind of step in a case tree.
{-# OPTIONS --guardedness #-}
module LongReductions where

open import Agda.Builtin.Bool
open import Agda.Builtin.Char
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.Strict
open import Agda.Builtin.String
open import Agda.Primitive

later : ∀ {a} {A : Set a} → Nat → A → A
later zero x = x
later (suc n) x = later n x

sum : Nat → Nat
sum zero = 0
sum (suc n) = suc n + sum n

_ : sum 100000 ≡ 5000050000
_ = refl

-- Without sharing, this takes 2 ^ 70 steps. It also leaves the machine's own integers.
double : Nat → Nat → Nat
double zero x = x
double (suc n) x = double n (x + x)

_ : later 2000 (double 70 1) ≡ 1180591620717411303424
_ = refl

count : Nat → Nat → Nat
count zero total = total
count (suc n) total = primForce (total + 2) (count n)

_ : count 100000 0 ≡ 200000
_ = refl

swaps : Nat → Σ Nat (λ _ → Nat) → Σ Nat (λ _ → Nat)
swaps zero p = p
swaps (suc n) (x , y) = swaps n (y , x)

_ : ∀ p → swaps 3001 p ≡ (snd p , fst p)
_ = λ p → refl

record Stream : Set where
  coinductive
  field
    head : Nat
    tail : Stream
open Stream

from : Nat → Stream
from n .head = n
from n .tail = from (suc n)

index : Nat → Stream → Nat
index zero s = s .head
index (suc n) s = index n (s .tail)

_ : ∀ n → index 3000 (from n) ≡ 3000 + n
_ = λ n → refl

rotate : Char → Char
rotate 'a' = 'b'
rotate 'b' = 'c'
rotate _ = 'a'

iterate : {A : Set} → Nat → (A → A) → A → A
iterate zero f x = x
iterate (suc n) f x = iterate n f (f x)

_ : primShowChar (iterate 3001 rotate 'a') ≡ "'b'"
_ = refl

both : Bool → Bool → Bool
both true true = true
both _ _ = false

_ : iterate 3000 (both true) true ≡ true
_ = refl

-- The result is stuck, a type, a level, or has an irrelevant argument.
_ : ∀ n → later 2000 (sum (later 2000 n)) ≡ sum n
_ = λ n → refl

_ : (A : Set) → later 2000 ((x : A) → x ≡ x) ≡ ((y : A) → y ≡ y)
_ = λ A → refl

_ : ∀ a → later 2000 (lsuc a ⊔ a) ≡ lsuc a
_ = λ a → refl

_ : (f : .Nat → Nat) → iterate 3000 (λ n → later 1 n) (f 0) ≡ f 1
_ = λ f → refl

-- It waits for a meta, which a later argument solves.
_ : Σ Nat λ n → Σ (later 2000 (sum n) ≡ 6) λ _ → n ≡ 3
_ = _ , refl , refl

-- Its value contains itself.
{-# TERMINATING #-}
ones : List Nat
ones = 1 ∷ ones

drop : Nat → List Nat → List Nat
drop (suc n) (_ ∷ xs) = drop n xs
drop _ xs = xs

first : List Nat → Nat
first [] = 0
first (x ∷ _) = x

_ : first (drop 3000 ones) ≡ 1
_ = refl
