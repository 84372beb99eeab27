-- A numeral is one literal, so `with` finds no smaller one inside it.
module WithNumeral where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

five : suc 4 ≡ 5
five with 4
... | _ = refl
