{-# OPTIONS --cubical --safe #-}
-- A fibrant match may not solve what a strict type depends on, even in an earlier argument.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module StrictTypeOverFibrantIndex where

open import Aux.Absurd
open import Aux.Turning
data S {a} {A : Set a} (x : A) : A → SSet a where srfl : S x x
cs : {A B : Set} → S A B → A → B
cs srfl x = x
data D : (B : Set) → B → Set₁ where d : D Bool true
f : (B : Set) (b : B) → ((e : S Bool B) → cs e true ≡ b → ⊥) → D B b → ⊥ -- error: recheck
f _ _ k d = k srfl refl
g : (e : S Bool Bool) → cs e true ≡ false → ⊥
g srfl = tf
boom : ⊥
boom = f Bool false g (transp (λ i → D (ua negation i) (transp (λ j → ua negation (i ∧ j)) (~ i) true)) i0 d)
