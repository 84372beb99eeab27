-- An instance argument stays one when matching gives it a value.
module InstancesAfterMatching where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

found : {{Nat}} → Nat
found {{n}} = n

solved : {{n : Nat}} → n ≡ 3 → Nat
solved refl = found

named : {{Nat}} → Nat
named {{n@(suc _)}} = found
named {{zero}} = 0

data Holds : Nat → Set where holds : {{n : Nat}} → Holds (suc n)

inside : Holds 5 → Nat
inside holds = found

module _ {{n : Nat}} where
  outside : n ≡ 6 → Nat
  outside refl = found

_ : solved {{3}} refl + named {{2}} + inside (holds {{4}}) + outside {{6}} refl ≡ 15
_ = refl
