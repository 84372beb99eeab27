-- `♯` guards a recursive call, also where induction and coinduction are mixed.
{-# OPTIONS --safe --guardedness #-}
module Streams where

open import Agda.Builtin.Coinduction
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

data Stream : Set where
  _∷_ : Nat → ∞ Stream → Stream

from : Nat → Stream
from n = n ∷ (♯ from (suc n))

data Transducer : Set where
  get : (Nat → Transducer) → Transducer
  put : Nat → ∞ Transducer → Transducer

run : Transducer → Stream → Stream
run (get k) (n ∷ ns) = run (k n) (♭ ns)
run (put n t) ns = n ∷ (♯ run (♭ t) ns)

sums : Transducer
sums = get λ m → get λ n → put (m + n) (♯ sums)

_at_ : Stream → Nat → Nat
(n ∷ _) at zero = n
(_ ∷ ns) at suc k = ♭ ns at k

computes : run sums (from 0) at 2 ≡ 9
computes = refl
