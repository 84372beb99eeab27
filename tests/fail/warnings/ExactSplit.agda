{-# OPTIONS -W error --exact-split #-}
module ExactSplit where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

not : Bool → Bool
not true = false
not false = true
not true = true -- error: unreachable-clauses

same : Bool → Bool
same b = b
same true = true -- error: unreachable-clauses

or : Bool → Bool → Bool
or false false = false
or _ _ = true -- error: coverage-no-exact-split

and : Bool → Bool → Bool
and true true = true
{-# CATCHALL #-}
and _ _ = false

xor : Bool → Bool → Bool
xor true b = not b
{-# CATCHALL #-} -- error: useless-pragma
xor false b = b

-- Taking a pair apart loses no equation.
first : Bool → Σ Bool (λ _ → Bool) → Bool
first true (a , _) = a
first false p = fst p

-- Nor does a split on what a clause forces, or on an absurd clause.
data Positive : Nat → Set where
  positive : ∀ n → Positive (suc n)

forced : (n : Nat) → Positive n → Bool → Bool
forced (suc n) (positive n) true = true
forced _ (positive n) false = false

both : (m n : Nat) → Positive m → Positive n → Bool
both (suc _) (suc _) _ _ = true
both zero _ () _
both _ zero _ ()

record Stream : Set where
  coinductive
  constructor _∷_
  field
    head : Nat
    tail : Nat
{-# INLINE _∷_ #-}

ones : Stream
ones = 1 ∷ 1 -- error: inline-no-exact-split
