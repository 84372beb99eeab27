-- Deep comparisons, which the machine finishes.
module LongChains where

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

same : byTens ≡ byHalves
same = refl

data Chain : Set where
  end : Nat → Chain
  link : .Nat → (Nat → Chain) → Chain

underBinders : (n : Nat) →
  byTens Chain (λ c → link 0 λ _ → c) (end (2 + n)) ≡ byHalves Chain (λ c → link 1 λ _ → c) (end (suc (suc n)))
underBinders n = refl
