{-# OPTIONS --cubical --safe #-}
-- The interval is the free De Morgan algebra, and partial elements are compared face by face.
module Interval where

open import Aux.Cubes

module _ (P : I → Set) where
  _ : ∀ i j k → P (~ (i ∧ (j ∨ k))) → P ((~ j ∧ ~ k) ∨ ~ i)
  _ = λ _ _ _ x → x

  _ : ∀ i j → P (i ∨ (i ∧ j)) → P (~ ~ i)
  _ = λ _ _ x → x

ends : ∀ i → Partial (i ∨ ~ i) Bool
ends i (i = i0) = true
ends i (i = i1) = false

_ : ends i1 1=1 ≡ false
_ = refl

_ : (P : ∀ i → Partial (i ∨ ~ i) Bool → Set) → ∀ i → P i (ends i) → P i λ { (i = i1) → false ; (i = i0) → true }
_ = λ _ _ x → x

_ : (s : Sub Bool i1 λ _ → true) → outS s ≡ true
_ = λ _ → refl

_ : {x y : Nat} (p : x ≡ y) → p i1 ≡ y
_ = λ _ → refl

extensional : {f g : Nat → Nat} → (∀ n → f n ≡ g n) → f ≡ g
extensional h i n = h n i
