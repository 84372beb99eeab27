module InversionWithCatchAll where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

both : Bool → Bool → Bool
both true true = true
both _ _ = false

holds : (a b : Bool) → both a b ≡ true → Bool
holds a _ _ = a

_ : Bool
_ = holds _ _ refl
