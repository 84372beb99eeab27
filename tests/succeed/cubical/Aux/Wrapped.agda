{-# OPTIONS --cubical --safe #-}
-- A type that has a path to its own part.
module Aux.Wrapped where

open import Aux.Absurd public

data W : Set where wrap : (⊥ → W) → W
data Box (X : Set) : Set where box : X → Box X
un : W → ⊥ → W
un (wrap f) = f
unwrapping : W ≃ (⊥ → W)
unwrapping .fst = un
unwrapping .snd .equiv-proof y = (wrap y , refl) , λ { (wrap f , p) i → wrap (p (~ i)) , λ j → p (~ i ∨ j) }
