-- `primForce` waits for a value, and an erased proof reduces when its sides are equal.
module Strictness where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Erase
open import Agda.Builtin.Nat
open import Agda.Builtin.Strict
open import Agda.Builtin.TrustMe

_ : ∀ n → primForce (suc n) (λ m → m) ≡ suc n
_ = λ n → refl

_ : primForce Nat (λ _ n → suc n) 1 ≡ 2
_ = refl

_ : primForceLemma 1 suc ≡ refl
_ = refl

_ : (p : 1 + 1 ≡ suc (suc zero)) → primEraseEquality p ≡ refl
_ = λ p → refl

_ : ∀ n → primTrustMe {x = 1 + n} {suc n} ≡ refl
_ = λ n → refl
