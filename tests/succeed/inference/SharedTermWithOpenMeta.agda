-- flags: --max-steps 100000
-- Two forms of one shared term are compared once for each part, though an equation in them must wait.
module SharedTermWithOpenMeta where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

data Tree : Set where
  leaf : Bool → Tree
  node : Tree → Tree → Tree

full : Nat → Bool → Tree
full zero    b = leaf b
full (suc n) b = node (full n b) (full n b)

postulate
  Is   : (Bool → Bool) → Set
  both : {f : Bool → Bool} → full 40 (f true) ≡ full 40 false → Is f → Bool

_ : Is (λ _ → false) → Bool
_ = λ is → both refl is
