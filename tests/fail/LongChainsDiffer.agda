-- A difference at the far end of a deep comparison is found.
module LongChainsDiffer where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

Numeral : Set₁
Numeral = (A : Set) → (A → A) → A → A

times : Numeral → Numeral → Numeral
times m n A s = m A (n A s)

two five ten : Numeral
two A s z = s (s z)
five A s z = s (s (s (s (s z))))
ten = times two five

byTens byHalves : Numeral
byTens = times ten (times ten (times ten ten))
byHalves = times (times five (times five (times five five))) (times two (times two (times two two)))

longer : (A : Set) (s : A → A) (z : A) → byTens A s z ≡ byHalves A s (s z)
longer A s z = refl -- error: type-mismatch

data Chain : Set where
  end : Nat → Chain
  link : Chain → Chain
  bind : (Nat → Chain) → Chain

literals : byTens Chain link (end 1) ≡ byHalves Chain link (end 2)
literals = refl -- error: type-mismatch

binders : byTens Chain link (bind λ m → bind λ n → end m) ≡ byHalves Chain link (bind λ m → bind λ n → end n)
binders = refl -- error: type-mismatch
