-- `(r .fst , r .snd)` in a meta's spine is not `r` if it is at another type.
module RecordAtAnotherType where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

record Box (tag : Bool) : Set where
  constructor box
  field content : Nat
open Box

flip : Box true → Box false
flip b = box (b .content)

postulate
  Inverse : (Box false → Box true) → Set
  inverse : {f : Box false → Box true} (g : Box true → Box false) → (∀ b → f (g b) ≡ b) → Inverse f

found = inverse flip λ b → refl {x = b}
