module Termination where

open import Agda.Builtin.Nat
open import Agda.Builtin.Bool
open import Agda.Builtin.List
open import Agda.Builtin.Sigma

data Vec (A : Set) : Nat → Set where
  [] : Vec A zero
  _∷_ : {n : Nat} → A → Vec A n → Vec A (suc n)

ackermann : Nat → Nat → Nat
ackermann zero n = suc n
ackermann (suc m) zero = ackermann m 1
ackermann (suc m) (suc n) = ackermann m (ackermann (suc m) n)

swapping : Nat → Nat → Nat
swapping zero n = n
swapping (suc m) n = swapping n m

even odd : Nat → Bool
even zero = true
even (suc n) = odd n
odd zero = false
odd (suc n) = even n

rebuilt : Nat → Nat
rebuilt (suc (suc n)) = rebuilt (suc n) + rebuilt n
rebuilt n = n

literal : Nat → Nat
literal 2 = literal 1
literal _ = 0

data Ordinal : Set where
  zero : Ordinal
  limit : (Nat → Ordinal) → Ordinal

plus : Ordinal → Ordinal → Ordinal
plus a zero = a
plus a (limit f) = limit λ n → plus a (f n)

paired : Σ Nat (λ _ → Nat) → Nat
paired (zero , n) = n
paired (suc m , n) = paired (m , n)

data Tree : Set where
  leaf : Tree
  node : Σ Tree (λ _ → Tree) → Tree

size : Tree → Nat
size leaf = 1
size (node p) = size (fst p) + size (snd p)

dotted : (n : Nat) → Vec Nat n → ((k : Nat) → Vec Nat k) → Nat
dotted .zero [] _ = 0
dotted .(suc n) (_∷_ {n} _ _) make = dotted n (make n) make

filter : (Nat → Bool) → List Nat → List Nat
filter p [] = []
filter p (x ∷ xs) with p x
... | true = x ∷ filter p xs
... | false = filter p xs

local : Nat → Nat
local zero = zero
local (suc n) = twice
  where
  twice : Nat
  twice = local n + local n

earlier-field : Σ Nat λ _ → Nat
earlier-field .fst = 1
earlier-field .snd = earlier-field .fst

later-field : Σ Nat λ _ → Nat
later-field .snd = 1
later-field .fst = 2

base-case : Bool → Nat
base-case true = 0
base-case false = base-case true

predecessor : Nat → Nat
predecessor zero = zero
predecessor (suc n) = n

computed-subject : Nat → Nat
computed-subject zero = zero
computed-subject (suc n) with predecessor (suc n)
... | m = computed-subject m
