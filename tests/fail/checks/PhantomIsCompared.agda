module PhantomIsCompared where

open import Agda.Builtin.Nat
open import Agda.Builtin.Bool

data Tagged (A : Set) : Set where
  tagged : Tagged A

cast : Tagged Nat → Tagged Bool
cast t = t -- error: type-mismatch
