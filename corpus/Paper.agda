-- The well-typed examples of Mazzoli and Abel's paper on type checking through unification.
{-# OPTIONS --safe #-}
module Paper where

open import Prelude
open import Agda.Builtin.Nat using (_<_)

BoolOrNat : Nat → Set
BoolOrNat n = if n < 3 then Bool else Nat

-- No meta is left to find.
plain : Bool
plain = true

-- `true : BoolOrNat α` is stuck until its sibling gives α := 0.
sibling : Σ Nat λ α → BoolOrNat α × α ≡ 0
sibling = _ , true , refl

-- The same with α := 3, where the stuck type turns out to be Nat.
other-branch : Σ Nat λ α → BoolOrNat α × α ≡ 3
other-branch = _ , 7 , refl

-- While `g`'s type is stuck, no term may be built that is only well typed if it resolves one way.
guarded : Σ Nat λ α → ((BoolOrNat α → Nat) → Nat) × α ≡ 0
guarded = _ , (λ g → g true) , refl

data Vec (A : Set) : Nat → Set where
  []  : Vec A 0
  _∷_ : ∀ {n} → A → Vec A n → Vec A (suc n)

head : ∀ {A n} → Vec A (suc n) → A
head (x ∷ _) = x

-- The element type and the length are found by unification.
first : head (true ∷ false ∷ []) ≡ true
first = refl
