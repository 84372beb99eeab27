-- `with` looks into a call that a record's constructor defines, and not into one that a record expression defines.
module WithOpensConstructors where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

record Box : Set where
  constructor box
  field content : Nat

postulate
  grow : Nat → Nat
  P : Box → Set

opened folded : Nat → Box
opened n = box (grow n)
folded n = record { content = grow n }

changes : ∀ n → P (opened n) → (∀ m → P (box m)) → P (box (grow n))
changes n p _ with grow n
... | _ = p

stays : ∀ n → (∀ m → P (folded m)) → P (folded n)
stays n all with grow n
... | _ = all n
