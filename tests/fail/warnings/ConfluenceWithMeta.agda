{-# OPTIONS -W error --rewriting --confluence-check #-}
module ConfluenceWithMeta where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

mutual
  data Only : Nat → Set where
    only : Only _

  index : (n : Nat) → Only n → Nat
  index n only = n

  two : Only 2
  two = only

postulate late : {k : Nat} → ((n : Nat) → n ≡ suc k → Nat) → k ≡ 1 → Nat

t : Nat
t = late (λ { n refl → 0 }) refl -- error: confluence-checking-incomplete-because-of-meta
