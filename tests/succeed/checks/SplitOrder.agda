module SplitOrder where

open import Agda.Builtin.Nat
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

data Code : Set → Set₁ where
  bool : Code Bool
  nat : Code Nat

-- The value can be split only after the code, so the flag is looked at first.
test : {A : Set} → A → Bool → Code A → Bool
test true true bool = true
test _ _ _ = false

_ : {A : Set} (x : A) (code : Code A) → test x false code ≡ false
_ = λ x code → refl
