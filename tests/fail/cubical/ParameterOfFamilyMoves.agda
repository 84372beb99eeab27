-- A transport in a family moves its parameters too.
{-# OPTIONS --safe --cubical #-}
module ParameterOfFamilyMoves where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
Z = Σ Nat λ n → 0 ≡ n
z : Z
z = 0 , λ _ → 0
pr : (u v : Z) → u ≡ v
pr u v i = hcomp (λ k → λ { (i = i0) → u .snd k , (λ j → u .snd (k ∧ j)) ; (i = i1) → v .snd k , (λ j → v .snd (k ∧ j)) }) z
data T : Set where
  g : T
  w : T → T
  lift : (x : T) → w x ≡ x
data F (x : T) : Nat → Set where c : F x 0
climb : T → Z -- error: termination
swap : (x : T) → F x 0 → Z
swap x c = climb x
climb g = z
climb (w x) = swap x (transp (λ i → F (lift x i) 0) i0 c)
climb (lift x i) = pr (swap x (transp (λ i → F (lift x i) 0) i0 c)) (climb x) i
