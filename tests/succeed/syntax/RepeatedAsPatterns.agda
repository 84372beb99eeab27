module RepeatedAsPatterns where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

forced : (m n : Nat) → m ≡ n → Nat
forced x@(suc _) x@(suc k) refl = x + k
forced _ _ _ = 0

nested : Nat → Nat
nested x@(x@(suc _)) = x
nested zero = 1

computed : forced 3 3 refl + nested 2 ≡ 7
computed = refl
