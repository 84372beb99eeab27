{-# OPTIONS --cubical --polarity --safe #-} -- error: unsafe-option
-- A transport would give a positive function the type of a negative one.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module PolarityByTransport where

open import Aux.Absurd

turn : (Σ Set λ X → Σ Set λ Y → (X → ⊥) ≡ Y) ≡ Set → @++ Set → Set
turn e = transp (λ i → @++ e i → Set) i0 λ n → n .snd .fst
