{-# OPTIONS --safe #-}
module MeasuresOfPairs where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

data Tree : Set where
  leaf : Tree
  node : Tree → Tree → Tree

-- By height: the pair holds one subtree twice.
double : Tree → Nat
both : Σ Tree (λ _ → Tree) → Nat
double leaf = 1
double (node l _) = both (l , l)
both (l , r) = double l + double r

-- By size: only one part shrinks at a time, and the pair is packed anew in between.
record Two : Set where
  constructor _&_
  field one two : Nat

count repack : Σ Nat (λ _ → Nat) → Nat
again : Two → Nat
count (zero , m) = m
count (suc n , m) = repack (n , m)
repack (n , m) = again (n & m)
again (n & m) = count (n , m)

-- An irrelevant argument that is matched is smaller.
data Void : Set where

data Blur : Set where
  blur : .Blur → Blur

absurd : .Void → Void
absurd ()

none : Blur → Void
none (blur b) = absurd (none b)
