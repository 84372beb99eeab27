{-# OPTIONS --cubical --safe #-}
-- Equivalences that move something: negation, and the successor of the integers.
module Aux.Turning where

open import Aux.Cubes

module _ {A : Set} (f g : A → A) (gf : ∀ x → g (f x) ≡ x) (fg : ∀ y → f (g y) ≡ y)
         (agree : ∀ x → PathP (λ i → f (gf x i) ≡ f x) (fg (f x)) refl) where
  -- Every point of a fibre is the end of a path from one over its own image.
  invertible : A ≃ A
  invertible .fst = f
  invertible .snd .equiv-proof y = (g y , fg y) , λ (x , p) →
    transp (λ k → _≡_ {A = Σ A λ z → f z ≡ p k} (g (p k) , fg (p k)) (x , λ j → p (k ∧ j))) i0 λ i → gf x i , agree x i

not : Bool → Bool
not true = false
not false = true

twice : ∀ b → not (not b) ≡ b
twice true = refl
twice false = refl

negation : Bool ≃ Bool
negation = invertible not not twice twice λ { true → refl ; false → refl }

data Int : Set where
  pos negsuc : Nat → Int

up down : Int → Int
up (pos n) = pos (suc n)
up (negsuc zero) = pos zero
up (negsuc (suc n)) = negsuc n
down (pos zero) = negsuc zero
down (pos (suc n)) = pos n
down (negsuc n) = negsuc (suc n)

successor : Int ≃ Int
successor = invertible up down back forth λ { (pos _) → refl ; (negsuc zero) → refl ; (negsuc (suc _)) → refl }
  where
  back : ∀ n → down (up n) ≡ n
  back (pos _) = refl
  back (negsuc zero) = refl
  back (negsuc (suc _)) = refl
  forth : ∀ n → up (down n) ≡ n
  forth (pos zero) = refl
  forth (pos (suc _)) = refl
  forth (negsuc _) = refl
