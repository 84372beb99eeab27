{-# OPTIONS --cubical --safe  #-}
-- An index is solved also where η has taken it apart.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module StrictTypeOverExpandedIndex where

open import Aux.Absurd
open import Aux.Turning
data S {a} {A : Set a} (x : A) : A → SSet a where srfl : S x x
cs : {A B : Set} → S A B → A → B
cs srfl x = x
data D : (B : Set) → B → Set₁ where d : D Bool true
f : (p : Σ Set λ B → B) → ((e : S Bool (fst p)) → cs e true ≡ snd p → ⊥) → D (fst p) (snd p) → ⊥ -- error: recheck
f _ k d = k srfl refl
g : (e : S Bool Bool) → cs e true ≡ false → ⊥
g srfl = tf
dd : D Bool false
dd = transp (λ i → D (ua negation i) (transp (λ j → ua negation (i ∧ j)) (~ i) true)) i0 d
boom : ⊥
boom = f (Bool , false) g dd
