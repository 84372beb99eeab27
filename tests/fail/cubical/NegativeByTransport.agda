{-# OPTIONS --cubical --safe #-}
-- A match on a family can apply any equivalence to what it carries, or to what it gives.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module NegativeByTransport where

open import Aux.Absurd

-- It is equivalent to `Set`.
Negated : Set₁
Negated = Σ Set λ X → Σ Set λ Y → (X → ⊥) ≡ Y

give : (B : Set₁) → Eq Set B → Set → B
give _ rfl X = X

take : (B : Set₁) → Eq Negated B → B → Set
take _ rfl n = n .snd .fst

module _ (there : Eq Set Negated) (back : Eq Negated Set) where
  data Given : Set where -- error: positivity
    given : give Negated there Given .snd .fst → Given

  data Taken : Set where -- error: positivity
    taken : take Set back Taken → Taken
