-- A variable keeps the type that `with` gives it, also once another pattern has forced its value.
module ForcedAfterWith where

open import Agda.Builtin.Nat

postulate f : Nat → Nat

data Tag (n : Nat) : Set where
  tag : Tag n

data IsTag {n} : Tag n → Set where
  is : IsTag tag

retag : (n : Nat) (t : Tag (f n)) → IsTag t → Tag (f n)
retag n t i with f n
retag n t is | _ = t
