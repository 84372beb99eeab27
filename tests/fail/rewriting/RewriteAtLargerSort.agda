-- A variable of a rule that stands at a larger sort than its own would match too much.
{-# OPTIONS --rewriting --cumulativity #-}
module RewriteAtLargerSort where
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
postulate down : Set₁ → Set
          p : (A : Set) → _≡_ {A = Set} (down A) A
{-# REWRITE p #-}
t : down Set
t = Bool -- error: type-mismatch
