module RecordPatternsInMutualBlock where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

mutual
  record Box : Set where
    constructor box
    pattern
    field content : Nat

  open-box : Box → Nat
  open-box (box n) = n

_ : (b : Box) → open-box b ≡ Box.content b
_ = λ b → refl

record Plain : Set where
  no-eta-equality
  constructor plain

data Indexed : Plain → Set where
  at : (p : Plain) → Indexed p

forced : Indexed plain → Nat
forced (at plain) = 0
