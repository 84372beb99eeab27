-- Left-hand sides: `with`, the ellipsis, repeated variables, copatterns and named `where` modules.
module Clauses where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

nested : Nat → Bool → Nat
nested n b with n
... | zero with b
...   | true  = 1
...   | false = 2
nested n b | suc m = m

remembered : (n : Nat) → n ≡ n
remembered n with n in eq
... | _ = refl

inverted : Nat → Nat
inverted n with m ← suc n using k ← m with k
... | zero  = m
... | suc _ = k

repeated : (m n : Nat) → m ≡ n → Nat
repeated n n refl = n

record Counter : Set where
  field
    start : Nat
    _plus_ : Nat → Nat
open Counter

prefix postfix : Nat → Counter
start (prefix n) = n
prefix n plus m  = n + m
postfix n .start    = n
postfix n ._plus_ m = n + m

outer : Nat → Nat
outer n = inner
  module Outer where
  inner = suc n

_ : Outer.inner 1 + (prefix 2 plus 3) ≡ 7
_ = refl

interleaved mutual
  even odd : Nat → Bool
  even zero    = true
  odd  zero    = false
  even (suc n) = odd n
  odd  (suc n) = even n

_ : even 4 ≡ true
_ = refl

shadowing : Nat → Nat
shadowing n with suc n
... | n = n

_ : shadowing 1 ≡ 2
_ = refl
