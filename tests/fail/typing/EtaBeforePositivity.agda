-- A record has no η until its block has shown how it recurs.
module EtaBeforePositivity where

open import Agda.Builtin.Equality

mutual
  record Node : Set where
    inductive
    constructor node
    field children : Forest

  data Forest : Set where
    none : Forest
    some : Node → Forest

  expand : (n : Node) → n ≡ node (Node.children n)
  expand n = refl -- error: type-mismatch
