-- A carried path of points changes its size with its ends.
{-# OPTIONS --safe --cubical #-}
module CarriedPathOfPoints where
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
  w : (x : T) → x ≡ x → T
  lift : (x : T) (p : x ≡ x) → w x p ≡ x
e : (x : T) (p : x ≡ x) → Eq (w x p) x
e x p = transp (λ i → Eq (w x p) (lift x p i)) i0 rfl
climb : T → Z -- error: termination
swap : {A : Set} (h : A → T) (x y : A) → Eq y x → h x ≡ h x → I → Z
swap h x _ rfl v i = climb (v i)
climb g = z
climb (w x p) = swap (λ t → t) x (w x p) (e x p) p i0
climb (lift x p i) = pr (swap (λ t → t) x (w x p) (e x p) p i0) (climb x) i
