-- A record has η once the outermost block around it has ended, or at once if it asks for it.
module EtaAfterOwnModule where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

record Declared : Set where
  eta-equality

  alike : (a b : Declared) → a ≡ b
  alike a b = refl

record Outer : Set where
  record Inner : Set where

  record Box : Set where
    pattern
    constructor box
    field content : Nat

  ignore : Box → Nat
  ignore (box _) = 0

inner : (o : Outer) (a b : Outer.Inner o) → a ≡ b
inner o a b = refl

ignored : (o : Outer) (b : Outer.Box o) → Outer.ignore o b ≡ 0
ignored o b = refl
