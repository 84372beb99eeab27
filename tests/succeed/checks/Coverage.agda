module Coverage where

open import Agda.Builtin.Nat
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Sigma

data ⊥ : Set where

data Vec (A : Set) : Nat → Set where
  [] : Vec A zero
  _∷_ : {n : Nat} → A → Vec A n → Vec A (suc n)

data Fin : Nat → Set where
  fzero : {n : Nat} → Fin (suc n)
  fsuc : {n : Nat} → Fin n → Fin (suc n)

open import Agda.Builtin.Char

head : {A : Set} {n : Nat} → Vec A (suc n) → A
head (x ∷ _) = x

lookup : {A : Set} {n : Nat} → Vec A n → Fin n → A
lookup (x ∷ _) fzero = x
lookup (_ ∷ xs) (fsuc i) = lookup xs i

inferred-absurd : (n : Nat) → Fin n → Nat
inferred-absurd (suc n) _ = n

empty-field : Σ Nat (λ _ → ⊥) → Nat
empty-field ()

irrelevant-absurd : .⊥ → Nat
irrelevant-absurd ()

vowel : Char → Bool
vowel 'a' = true
vowel 'e' = true
vowel _ = false

_ : vowel 'e' ≡ true
_ = refl

_ : vowel 'x' ≡ false
_ = refl

Sum : Nat → Set
Sum zero = Nat
Sum (suc n) = Nat → Sum n

sum : (n : Nat) → Nat → Sum n
sum zero total = total
sum (suc n) total x = sum n (total + x)

_ : sum 2 1 2 3 ≡ 6
_ = refl

data Code : Set → Set₁ where
  bool : Code Bool
  nat : Code Nat

is-least : {A : Set} → A → Code A → Bool
is-least false bool = true
is-least (suc _) nat = false
is-least true bool = false
is-least zero nat = true

_ : is-least true bool ≡ false
_ = refl

_ : is-least 0 nat ≡ true
_ = refl
