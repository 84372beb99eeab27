{-# OPTIONS --cubical --safe  #-}
-- A match can reveal a type that a data type holds only at other parameters.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module DescentInNestedType where

open import Aux.Absurd
open import Aux.Turning
data W : Set where wrap : (⊥ → W) → W
data Box (X : Set) : Set where box : X → Box X
un : W → ⊥ → W
un (wrap f) = f
ctr : (y : ⊥ → W) (x : W) (p : un x ≡ y) → _≡_ {A = Σ W λ x → un x ≡ y} (wrap y , refl) (x , p)
ctr y (wrap f) p i = wrap (p (~ i)) , λ j → p (~ i ∨ j)
eqv : W ≃ (⊥ → W)
eqv .fst = un
eqv .snd .equiv-proof y = (wrap y , refl) , λ (x , p) → ctr y x p
data N (X Y : Set) : Set where
  here : X → N X Y
  there : N Y X → N X Y
noo : (X : Set) → Eq W X → N ⊥ X → ⊥ -- error: termination
noo _ rfl (here ())
noo _ rfl (there (here (wrap f))) = noo (⊥ → W) (toEq (ua eqv)) (there (here f))
noo _ rfl (there (there n)) = noo W rfl n
boom : ⊥
boom = noo W rfl (there (here (wrap λ ())))
