-- Arithmetic on literals is native, also past 64 bits, and agrees with the clauses on open terms.
module Naturals where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Word

_ : 18446744073709551615 + 1 ≡ 18446744073709551616
_ = refl

_ : suc 18446744073709551615 - 1 ≡ 18446744073709551615
_ = refl

_ : 4294967296 * 4294967296 * suc (suc zero) ≡ 36893488147419103232
_ = refl

_ : (3 - 100000000000000000000 == 0) ≡ (99999999999999999999 < 100000000000000000000)
_ = refl

_ : div-helper 0 6 1000000000000000000000 6 ≡ 142857142857142857142
_ = refl

_ : mod-helper 0 6 1000000000000000000000 6 ≡ 6
_ = refl

_ : div-helper 2 1 1 7 + mod-helper 2 1 3 7 ≡ 7
_ = refl

_ : ∀ n → 2 + n ≡ suc (suc n)
_ = λ n → refl

pred : Nat → Nat
pred zero = zero
pred (suc n) = n

_ : pred 18446744073709551616 ≡ 18446744073709551615
_ = refl

_ : primWord64ToNat (primWord64FromNat 18446744073709551621) ≡ 5
_ = refl
