{-# OPTIONS --guardedness #-}
-- Two of the three builtins of musical coinduction, and a postulate for the third.
module Aux.Later where

postulate
  Later : ∀ {a} (A : Set a) → Set a
  later : ∀ {a} {A : Set a} → A → Later A
  theirs : ∀ {a} {A : Set a} → Later A → A
{-# BUILTIN INFINITY Later #-}
{-# BUILTIN SHARP later #-}
