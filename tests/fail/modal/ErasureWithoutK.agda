-- Without K, the types that a transport runs on must exist at run time, and so must the equation.
{-# OPTIONS --erasure --without-K #-}
module ErasureWithoutK where

open import Agda.Builtin.Equality

data One : Set where one : One

motive : {A : Set} {x y : A} (@0 P : A → Set) → x ≡ y → P x → P y
motive P refl p = p -- error: erased-use

equation : {A : Set} {x y : A} (P : A → Set) → @0 x ≡ y → P x → P y
equation P refl p = p -- error: split-erased

single : @0 One → One
single one = one -- error: split-erased
