module CaseTrees where

open import Agda.Builtin.Nat
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Sigma

data Vec (A : Set) : Nat → Set where
  [] : Vec A zero
  _∷_ : {n : Nat} → A → Vec A n → Vec A (suc n)

both : Bool → Bool → Bool
both true true = true
both _ _ = false

_ : (b : Bool) → both false b ≡ false
_ = λ b → refl

_ : both true false ≡ false
_ = refl

swap : Σ Nat (λ _ → Bool) → Σ Bool (λ _ → Nat)
swap (n , b) = b , n

_ : (p : Σ Nat λ _ → Bool) → fst (swap p) ≡ snd p
_ = λ p → refl

-- The result is split before the argument.
pair : Bool → Σ Nat λ _ → Nat
pair true .fst = 0
pair false .fst = 1
pair _ .snd = 2

_ : (b : Bool) → pair b .snd ≡ 2
_ = λ b → refl

data Image (f : Nat → Nat) : Nat → Set where
  image : (n : Nat) → Image f (f n)

inverse : (f : Nat → Nat) (m : Nat) → Image f m → Nat
inverse f .(f n) (image n) = n

_ : (f : Nat → Nat) (n : Nat) → inverse f (f n) (image n) ≡ n
_ = λ f n → refl
