-- Erased arguments, fields, constructors, definitions, types and modules, each used where it may be.
{-# OPTIONS --erasure #-}
module Erasure where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

id : {@0 A : Set} → A → A
id x = x

data Vec (A : Set) : @0 Nat → Set where
  [] : Vec A zero
  _∷_ : {@0 n : Nat} → A → Vec A n → Vec A (suc n)

-- The parameters of a constructor are erased, whatever the type says of them.
singleton : {@0 A : Set} → A → Vec A 1
singleton {A} x = _∷_ {A = A} x []

length : {@0 A : Set} {@0 n : Nat} → Vec A n → Nat
length [] = 0
length (_ ∷ xs) = suc (length xs)

-- An erased index can be matched once another pattern has decided it.
first : {@0 A : Set} (@0 n : Nat) → Vec A (suc n) → A
first n (x ∷ _) = x

record Erased (@0 A : Set) : Set where
  constructor [_]
  field @0 value : A

map : {@0 A B : Set} → @0 (A → B) → Erased A → Erased B
map f [ x ] = [ f x ]

join : {@0 A : Set} → @0 Erased A → Erased A
join e .Erased.value = Erased.value e

subst : {@0 A : Set} (@0 P : A → Set) {@0 x y : A} → @0 x ≡ y → P x → P y
subst P refl p = p

-- Of two variables that are made equal, the one that exists at run time stays.
recover : (@0 m : Nat) (n : Nat) → @0 m ≡ n → Nat
recover m n refl = m

@0 not : @0 Bool → Bool
not true = false
not false = helper where
  helper : Bool
  helper = true

_ : not true ≡ false
_ = refl

data Colour : Set where
  red : Colour
  @0 ghost : Colour

-- The clause of an erased constructor never runs.
name : Colour → Bool
name red = true
name ghost = not true

data @0 Ghost : Set where boo : Ghost

module @0 Specification (@0 b : Bool) where
  same : Bool
  same = b

module @0 Applied = Specification true

@0 _ : Applied.same ≡ true
_ = refl

flip : @0 Bool → Erased (Bool → Bool)
flip b = [ (λ @0 where true → b; false → not b) ]

twice : (@0 Nat → Nat) → @0 Nat → Nat
twice f = λ (@0 n) → let @0 m : Nat
                         m = suc n
                     in f m

-- A hole may be solved by what has an erased variable only until it is reduced.
constant : Nat → @0 Nat → Nat
constant m _ = m

ignore : Nat → Nat → Nat
ignore m _ = m

same : (n : Nat) → n ≡ n
same _ = refl

inferred : (m : Nat) (@0 n : Nat) → ignore m n ≡ ignore m n
inferred m n = same _

-- An erased instance serves an erased definition.
it : ⦃ Nat ⦄ → Nat
it ⦃ n ⦄ = n

@0 hidden : ⦃ @0 _ : Nat ⦄ → Nat
hidden = it

variable
  @0 k : Nat

rest : Vec Bool (suc k) → Vec Bool k
rest (_ ∷ xs) = xs

-- An erased argument that an index forces can be read from that index.
predecessor : (n : Nat) → Vec Bool n → Nat
predecessor _ [] = 0
predecessor _ (_∷_ {m} _ _) = m
