-- The forms of `with` and `rewrite`.
module WithClauses where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.Equality

plusZero : ∀ n → n + 0 ≡ n
plusZero zero = refl
plusZero (suc n) rewrite plusZero n = refl

nested : Nat → Nat → Bool
nested m n with m == 0
... | true = true
... | false with n == 0
...   | answer = answer

remembered : (f : Nat → Bool) → Σ Bool λ b → f 0 ≡ b
remembered f with f 0 in eq
... | true = true , refl
... | false = false , refl

inverted : (p : Σ Nat λ _ → Nat) → Nat
inverted p with a , b ← p = a + b

-- A new variable may shadow one that `...` stands for.
shadowed : Nat → Nat
shadowed n with n + 1
... | n = n

_ : shadowed 1 ≡ 2
_ = refl

postulate
  Evidence : (n : Nat) → n ≡ n → Set
  start : Nat

idle : ((n : Nat) → Evidence n refl) → (n : Nat) → Evidence n refl
idle all rewrite refl {x = start} = all

forced : (m n : Nat) → m ≡ suc n → Nat
forced whole@.(suc n) n refl = whole

literal : Nat → Bool
literal 3 = true
literal _ = false
