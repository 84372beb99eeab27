{-# OPTIONS --cubical --safe #-}
-- A written end of a path that is inferred whole only counts if nothing else gives it.
module WrongEndIsADefault where

open import Aux.Cubes

reversed : {x y : Nat} {p : x ≡ y} → sym (sym p) ≡ p
reversed = refl

_ : (p : 1 ≡ 1) → sym (sym p) ≡ p
_ = λ _ → reversed {x = 1}

constant : {x : Nat} {p : x ≡ x} → Nat
constant {x} = x

_ : constant {x = 4} {p = refl} ≡ 4
_ = refl
