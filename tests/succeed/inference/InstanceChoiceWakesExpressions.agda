-- Only one instance gives a type at which the overloaded constructor and its argument check.
module InstanceChoiceWakesExpressions where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

data Left : Set where
  end  : Left
  wrap : Left → Left

data Right : Set where
  stop : Right
  wrap : Right → Right

record Pointed (A : Set) : Set where
  field point : A
open Pointed {{...}}

instance
  _ : Pointed Left
  _ = record { point = wrap end }
  _ : Pointed Right
  _ = record { point = wrap (wrap stop) }

_ : wrap (wrap stop) ≡ point
_ = refl
