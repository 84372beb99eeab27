-- A subject of `with` keeps its hidden arguments, unless a data type follows them.
module WithHiddenArguments where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

kept : ({n : Nat} → Nat → n ≡ n) → 1 ≡ 1
kept f with f
... | g = g 0

supplied : ({{n : Nat}} → Nat) → {{_ : Nat}} → Nat
supplied f with f
... | zero = 0
... | suc k = k
