-- A record has no η until its block has shown how it recurs.
module EtaBeforePositivity where

open import Agda.Builtin.Equality

record Node : Set
data Forest : Set

record Node where
  inductive
  constructor node
  field children : Forest

expand : (n : Node) → n ≡ node (Node.children n)
expand n = refl -- error: type-mismatch

data Forest where
  none : Forest
  some : Node → Forest
