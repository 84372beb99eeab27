-- A constructor that lacks arguments is a function, and forces nothing.
{-# OPTIONS --safe --large-indices --no-forced-argument-recursion #-}
module ForcedUnderPartialConstructor where
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
data W : Set₁ where w : Set → ⊥ → W
data D : (⊥ → W) → Set where c : (A : Set) → D (w A) -- error: sort-too-large
