-- The fields of a family may name it through abbreviations, and recursion need not look into the points that it holds.
{-# OPTIONS --safe --cubical #-}
module OrdinalsWithTruncatedOrder where
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Nat using (Nat; suc)

data ∥_∥ (A : Set) : Set where
  ∣_∣ : A → ∥ A ∥
  squash : (x y : ∥ A ∥) → x ≡ y

data Tree : Set
data Below : Tree → Tree → Set

_<_ : Tree → Tree → Set
a < b = ∥ Below a b ∥

Rising : (Nat → Tree) → Set
Rising f = ∀ n → f n < f (suc n)

data Tree where
  leaf : Tree
  next : Tree → Tree
  limit : (f : Nat → Tree) → Rising f → Tree

data Below where
  here : ∀ {a} → Below a (next a)
  there : ∀ {a b} → Below a b → Below a (next b)
  within : ∀ {a f r} n → Below a (f n) → Below a (limit f r)

data AtMost : Tree → Tree → Set where
  least : ∀ {a} → AtMost leaf a
  step : ∀ {a b} → AtMost a b → AtMost (next a) (next b)

compose : ∀ {a b c} → AtMost a b → AtMost b c → AtMost a c
compose least _ = least
compose (step p) (step q) = step (compose p q)

join : ∀ {a b c} → Below a b → Below b c → Below a c
join p here = there p
join p (there q) = there (join p q)
join p (within n q) = within n (join p q)

-- One clause descends inside a point, and the others in a tree that holds points.
weaken : ∀ {a} b → a < b → a < next b
weaken _ ∣ here ∣ = ∣ there here ∣
weaken (next b) ∣ there p ∣ = keep (weaken b ∣ p ∣) ∣ there (there p) ∣ where
  keep : {A B : Set} → A → B → B
  keep _ y = y
weaken _ ∣ within n p ∣ = ∣ there (within n p) ∣
weaken b (squash x y i) = squash (weaken b x) (weaken b y) i
