{-# OPTIONS --cubical --safe #-}
-- Computation gives the right value and no other.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module Values where

open import Aux.Cubes
open import Aux.Turning

_ : coerce (ua negation) true ≡ true
_ = refl -- error: type-mismatch

_ : loop ≡ refl
_ = refl -- error: type-mismatch

-- Transport along a constant line is not the identity at a neutral type.
_ : (A : Set) (a : A) → coerce (refl {x = A}) a ≡ a
_ = λ _ _ → refl -- error: type-mismatch
