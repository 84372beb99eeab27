-- A record's module, and a `where` block, lie inside the block that is yet to give the record its η rule.
module NoEtaInOwnModule where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

record Token : Set where
  alike : (a b : Token) → a ≡ b
  alike a b = refl -- error: type-mismatch

record Outer : Set where
  record Inner : Set where

  alike : (a b : Inner) → a ≡ b
  alike a b = refl -- error: type-mismatch

size : Nat
size = open′ (box 1)
  where
  record Box : Set where
    constructor box
    field content : Nat

  open′ : Box → Nat
  open′ (box n) = n -- error: no-matching
