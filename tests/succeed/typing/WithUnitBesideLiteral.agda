-- The one value of a unit type equals every other of that type, but no literal.
module WithUnitBesideLiteral where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Unit

same : 3 ≡ 3
same with tt
... | _ = refl
