-- The arguments of a `let` function are whatever a λ can bind.
module LetFunctionPatterns where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.Equality

Pair = Σ Nat λ _ → Nat

_ : (let pick : Pair → {a b : Pair} → Nat
         pick (x , _) {b = record { snd = y }} = x + y
         _&_ : Pair → Nat → Nat
         (x , y) & z = y + z
         (double n) = n + n
     in double (pick (1 , 2) {3 , 4} {5 , 6} + ((7 , 8) & 9))) ≡ 48
_ = refl

second : Pair → Nat
second = λ _@(_ , y) → y
