-- A builtin does not walk down the same `suc`s to a variable at each step of its recursion.
module SubtractionFromOpenSum where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

_ : ∀ n → 40000 + n - 40000 ≡ n
_ = λ n → refl
