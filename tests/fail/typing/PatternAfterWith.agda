-- A clause of a `with` takes no further argument.
module PatternAfterWith where

open import Agda.Builtin.Nat

add : Nat → Nat → Nat
add m with suc m
(add m | k) n = k + n -- error: with-mismatch
