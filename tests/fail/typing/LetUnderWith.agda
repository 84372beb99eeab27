-- `with` changes the type of an argument, but not that of another name for it.
module LetUnderWith where

open import Agda.Builtin.Nat

argument : (n : Nat) (P : Nat → Set) → P (suc n) → P (suc n)
argument n P p using q ← p with suc n
... | _ = p

alias : (n : Nat) (P : Nat → Set) → P (suc n) → P (suc n)
alias n P p using q ← p with suc n
... | _ = q -- error: type-mismatch

module _ (n : Nat) (P : Nat → Set) (p : P (suc n)) (let q = p) where
  parameter : P (suc n)
  parameter with suc n
  ... | _ = q -- error: type-mismatch
