{-# OPTIONS --cubical --safe #-}
-- A type that only a match reveals gives no descent, also inside another.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module DescentInRevealedType where

open import Aux.Absurd
data W : Set where wrap : (⊥ → W) → W
data Box (X : Set) : Set where box : X → Box X
un : W → ⊥ → W
un (wrap f) = f
ctr : (y : ⊥ → W) (x : W) (p : un x ≡ y) → _≡_ {A = Σ W λ x → un x ≡ y} (wrap y , refl) (x , p)
ctr y (wrap f) p i = wrap (p (~ i)) , λ j → p (~ i ∨ j)
eqv : W ≃ (⊥ → W)
eqv .fst = un
eqv .snd .equiv-proof y = (wrap y , refl) , λ (x , p) → ctr y x p
noo : (X : Set) → Eq W X → Box X → ⊥ -- error: termination
noo _ rfl (box (wrap f)) = noo (⊥ → W) (toEq (ua eqv)) (box f)
boom : ⊥
boom = noo W rfl (box (wrap λ ()))
