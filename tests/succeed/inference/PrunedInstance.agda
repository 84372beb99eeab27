-- An irrelevant instance argument that has only been pruned is still searched for.
module PrunedInstance where

open import Agda.Builtin.Nat

record Wrapped (A : Set) : Set where
  constructor wrap
  field content : A

postulate
  Fine : Set
  Uses : .(Wrapped Fine) → Set
  instance fine : Fine
  taken : .{w : Wrapped Fine} → ({n : Nat} → Uses w) → Nat
  given : .{{f : Fine}} → Uses (wrap f)

result : Nat
result = taken given
