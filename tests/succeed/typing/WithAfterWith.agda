-- The type of an earlier subject counts in normal form, so a variable that only its written form mentions is retyped.
module WithAfterWith where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

postulate
  Holds : Nat → Set
  size : ∀ n → Holds n → Nat

first : Nat → Nat → Nat
first m _ = m

moved : ∀ m n (held : Holds m) → (Nat → first m (size m held) ≡ n) → Holds n
moved m n held same with same 0
... | proof rewrite proof = held
