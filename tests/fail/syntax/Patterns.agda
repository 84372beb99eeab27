module Patterns where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

pattern one+ n = suc n
pattern unused n = zero -- error: bad-pattern-synonym

f : Nat → Nat
f one+ = 0 -- error: bad-pattern-synonym
f (g n) = 0 -- error: bad-pattern
n f = 0 -- error: bad-left-hand-side

swap = λ (x , x) → x -- error: repeated-variable

h : Nat → Nat
h n with n -- error: bad-with

k : Nat → Nat
k n with n
k m | _ = n -- error: not-in-scope

l = let p : Nat → Nat
        p 0 = 0 in p -- error: bad-pattern

m = suc () -- error: invalid-expression
negative = -1 -- error: negative-literal
unfinished = do x ← 1 -- error: bad-do
