-- The place of the definition decides whether it is abstract.
module AbstractSignatureOnly where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

abstract one : Nat
one = 1

seen : one ≡ 1
seen = refl

data Leaf : Set where
  node : Leaf

data Wrapper : Set where
  node : Leaf → Wrapper

-- Only one `node` takes an argument.
wrapped = node node
