-- Blocks that share a line, end at a bracket or `in`, or are empty.
module Layout where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

private postulate
  A : Set
  a : A

private module Shared where
  one = 1

data Empty : Set where
mutual

two = let x = 1; y = x in x + y

three = let x = 1
            y = 2
            in x + y

pred : Nat → Nat
pred = (λ where zero    → 0
                (suc m) → m)

record Box : Set where field content : Nat

nested : {{Box}} → Nat
nested {{box}} = Box.content box

_ : nested {{record { content = Shared.one }}} + two ≡ three
_ = refl
