{-# OPTIONS --cubical --safe #-}
-- What the cubical tests share.
module Aux.Cubes where

open import Agda.Primitive public
open import Agda.Primitive.Cubical public
  renaming (primIMin to _∧_; primIMax to _∨_; primINeg to ~_; primTransp to transp; primHComp to hcomp; primComp to comp; itIsOne to 1=1)
open import Agda.Builtin.Cubical.Path public
open import Agda.Builtin.Cubical.Sub public renaming (primSubOut to outS)
open import Agda.Builtin.Cubical.Glue public
open import Agda.Builtin.Bool public
open import Agda.Builtin.Nat public using (Nat; zero; suc; _+_; _<_)
open import Agda.Builtin.Sigma public

private variable
  a b : Level
  A B : Set a
  x y z : A

refl : x ≡ x
refl {x = x} _ = x

sym : x ≡ y → y ≡ x
sym p i = p (~ i)

cong : (f : A → B) → x ≡ y → f x ≡ f y
cong f p i = f (p i)

infixr 30 _∙_
_∙_ : x ≡ y → y ≡ z → x ≡ z
_∙_ {x = x} p q i = hcomp (λ { j (i = i0) → x ; j (i = i1) → q j }) (p i)

coerce : A ≡ B → A → B
coerce p = transp (λ i → p i) i0

subst : (P : A → Set b) → x ≡ y → P x → P y
subst P p = coerce (cong P p)

identity : (A : Set a) → A ≃ A
identity A .fst x = x
identity A .snd .equiv-proof y = (y , refl) , λ (x , p) i → p (~ i) , λ j → p (~ i ∨ j)

ua : {A B : Set a} → A ≃ B → A ≡ B
ua {A = A} {B} e i = primGlue B {φ = ~ i ∨ i} (λ { (i = i0) → A ; (i = i1) → B }) λ { (i = i0) → e ; (i = i1) → identity B }

data Circle : Set where
  base : Circle
  loop : base ≡ base
