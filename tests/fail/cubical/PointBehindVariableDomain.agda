-- A parameter whose own type is a parameter may be a type of points.
{-# OPTIONS --safe --termination-depth=3 --cubical #-}
module PointBehindVariableDomain where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
data Box (X : Set) : Set where box : X → Box X
un : {X : Set} → Box X → X
un (box x) = x
data T : Set where
  g : T
  w : T → T
  lift : (b : Box T) → w (un b) ≡ un b
data App (A : Set₁) (x : A) (F : A → Set) : Set where app : F x → App A x F
U = App Set T Box
e : (x : T) → Eq {A = U} (app (box (w x))) (app (box x))
e x = transp (λ i → Eq {A = U} (app (box (w x))) (app (box (lift (box x) i)))) i0 rfl
record Done : Set where
  constructor done
  field .sign : T
climb : U → Done -- error: termination
swap : (x y : U) → Eq y x → Done
swap x _ rfl = climb x
climb (app (box g)) = done g
climb (app (box (w x))) = swap (app (box x)) (app (box (w x))) (e x)
climb (app (box (lift _ _))) = done g
