module StuckPrimitives where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Erase
open import Agda.Builtin.Float
open import Agda.Builtin.Nat
open import Agda.Builtin.Strict

forced : ∀ n → primForce n suc ≡ suc n
forced n = refl -- error: type-mismatch

cast : ∀ {m n : Nat} → m ≡ n → Nat
cast refl = 0

erased : ∀ {m n : Nat} (p : m ≡ n) → cast (primEraseEquality p) ≡ 0
erased p = refl -- error: type-mismatch

zeros : 0.0 ≡ -0.0
zeros = refl -- error: type-mismatch
