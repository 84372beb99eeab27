-- Two variables that were equal at a singleton type are not so at another.
module EqualInAnotherContext where

open import Agda.Builtin.Nat
open import Agda.Builtin.Unit
open import Agda.Builtin.Equality

atUnit : (x y : ⊤) → _≡_ {A = ⊤} x y
atUnit x y = refl

atNat : (x y : Nat) → _≡_ {A = Nat} x y
atNat x y = refl -- error: type-mismatch
