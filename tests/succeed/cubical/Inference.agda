{-# OPTIONS --cubical --safe #-}
-- What cubical libraries leave to inference.
module Inference where

open import Aux.Cubes

-- Abstraction leaves the remembered equation with a wrong end.
remember : (b : Bool) → Σ Bool (b ≡_)
remember b = b , refl

least : Nat → Nat → Nat
least m n with remember (m < n)
... | true , _ = m
... | false , _ = n

step : ∀ m n → least (suc m) (suc n) ≡ suc (least m n)
step m n with m < n
... | true = refl
... | false = refl

-- The meta is found in a part of its own function's value.
pair : Σ (Nat → Nat) λ f → f ≡ λ n → n
pair .fst = _
pair .snd = refl

-- A function of a higher type recurs under a path constructor.
data Bag : Set where
  [] : Bag
  _∷_ : Bool → Bag → Bag
  swap : ∀ a b rest → a ∷ (b ∷ rest) ≡ b ∷ (a ∷ rest)

size : Bag → Nat
size [] = 0
size (_ ∷ rest) = suc (size rest)
size (swap _ _ rest _) = suc (suc (size rest))

_ : ∀ i → size (swap true false [] i) ≡ 2
_ = λ _ → refl
