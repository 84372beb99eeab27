{-# OPTIONS --sized-types #-}
-- The size of a variable is not generalised if an inequation constrains it.
module Variables where

open import Agda.Builtin.Size

record Thunk (F : Size → Set) (i : Size) : Set where
  coinductive
  field force : {j : Size< i} → F j
open Thunk

data Delay (i : Size) : Set where
  now : Delay i
  later : Thunk Delay i → Delay i

postulate Same : (i : Size) → Thunk Delay i → Thunk Delay i → Set

variable
  A : Set
  i : Size
  t : Thunk Delay i
  y : A

postulate same : Same i t t

data Ends : Delay i → Set where
  later : Ends (y .force) → Ends (later y)
