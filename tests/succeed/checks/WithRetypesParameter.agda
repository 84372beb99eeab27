{-# OPTIONS --safe #-}
module WithRetypesParameter where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

data Is : Bool → Set where
  yes : Is true
  no : Is false

module Test (n : Nat) (evidence : Is (n == 0)) where
  original : Is (n == 0)
  original = evidence

  toBool : {b : Bool} → Is b → Bool
  toBool {b} _ = b

  needsTrue : Is true → Bool
  needsTrue _ = true

  -- The parameter has its new type, and the module's other definitions their old ones.
  both : Bool
  both with n == 0
  ... | true = needsTrue evidence
  ... | false = toBool original

_ : Test.both 1 no ≡ false
_ = refl
