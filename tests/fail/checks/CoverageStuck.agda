module CoverageStuck where

open import Agda.Builtin.Nat

data Tag : Nat → Set where
  any : {n : Nat} → Tag n
  none : Tag zero

read : (f : Nat → Nat) → Tag (f 0) → Nat
read f any = 0 -- error: split-stuck
read f _ = 1
