module EmptinessWaitsForMeta where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

data ⊥ : Set where

mutual
  flag : Bool
  flag = _

  not-false : flag ≡ false → ⊥
  not-false ()

  is-true : flag ≡ true
  is-true = refl
