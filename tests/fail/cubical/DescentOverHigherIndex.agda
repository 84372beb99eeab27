{-# OPTIONS --cubical --safe #-}
-- The same holds where the match solves a point of a higher type.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module DescentOverHigherIndex where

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
F : Seg → Set
F l = W
F r = ⊥ → W
F (seg i) = ua eqv i
noo : (s : Seg) → Eq l s → Box (F s) → ⊥ -- error: termination
noo _ rfl (box (wrap f)) = noo r (toEq seg) (box f)
boom : ⊥
boom = noo l rfl (box (wrap λ ()))
