-- `do`, idiom brackets, overloaded literals and pattern synonyms.
module Sugar where

open import Agda.Builtin.Equality
open import Agda.Builtin.Maybe
open import Agda.Builtin.Nat
open import Agda.Builtin.Unit

_>>=_ : {A B : Set} → Maybe A → (A → Maybe B) → Maybe B
just x  >>= f = f x
nothing >>= _ = nothing

_>>_ : {A B : Set} → Maybe A → Maybe B → Maybe B
m >> n = m >>= λ _ → n

pure : {A : Set} → A → Maybe A
pure = just

_<*>_ : {A B : Set} → Maybe (A → B) → Maybe A → Maybe B
mf <*> mx = do f ← mf; x ← mx; pure (f x)

halve : Maybe Nat → Maybe Nat
halve m = do
  suc n ← m
    where zero → nothing
  let k = n + 1
  just k
  ⦇ just k * just 2 ⦈

_ : halve (just 3) ≡ just 6
_ = refl

data Tally : Set where
  none : Tally
  more : Tally → Tally

pattern two+ n = suc (suc n)
pattern two+ n = more (more n)

count : Tally → Nat
count (two+ t) = two+ (count t)
count (more _) = 1
count none     = 0

addTwo : Nat → Nat
addTwo = two+

module Literals where
  open import Agda.Builtin.FromNat

  tally : Nat → Tally
  tally zero    = none
  tally (suc n) = more (tally n)

  instance
    tallies : Number Tally
    tallies .Number.Constraint _ = ⊤
    tallies .Number.fromNat n    = tally n

  three : Tally
  three = 3

_ : count Literals.three ≡ addTwo 1
_ = refl

isZero : Maybe Nat → Maybe Nat
isZero m = do
  zero ← m
    where suc n → just n
  nothing
