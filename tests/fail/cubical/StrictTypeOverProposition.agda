{-# OPTIONS --cubical --safe --prop #-}
-- A family in `Prop` transports too, so it may not solve what a strict type depends on.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module StrictTypeOverProposition where

open import Aux.Absurd
open import Aux.Turning
data D : (B : Set) → B → Prop₁ where d : D Bool true
data L (P : Prop₁) : Set₁ where lf : P → L P
data S {a} {A : Set a} (x : A) : A → SSet a where srfl : S x x
cs : {A B : Set} → S A B → A → B
cs srfl x = x
data No : Prop where
no : No → ⊥
no ()
on : ⊥ → No
on ()
f : (B : Set) (b : B) → ((e : S Bool B) → cs e true ≡ b → ⊥) → D B b → No -- error: recheck
f _ _ k d = on (k srfl refl)
g : (e : S Bool Bool) → cs e true ≡ false → ⊥
g srfl = tf
use : L (D Bool false) → ⊥
use (lf x) = no (f Bool false g x)
boom : ⊥
boom = use (transp (λ i → L (D (ua negation i) (transp (λ j → ua negation (i ∧ j)) (~ i) true))) i0 (lf d))
