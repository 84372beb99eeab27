{-# OPTIONS --cubical #-}
-- What is quoted can be unquoted.
module RoundTrips where

open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection renaming (bindTC to _>>=_)
open import Agda.Builtin.Unit
open import Agda.Primitive.Cubical

macro
  again : {A : Set} → A → Term → TC ⊤
  again x hole = quoteTC x >>= unify hole

postulate
  P : Nat → Set
  all : {n : Nat} → P n
  use : ((n : Nat) → P n) → Nat

-- The λ is no η-redex, since it changes how the argument is hidden.
_ : Nat
_ = again (use λ n → all {n})

_ : (n : Nat) → n ≡ n
_ = λ n i → again (primHComp {A = Nat} {φ = primIMax i (primINeg i)} (λ { j (i = i0) → n ; j (i = i1) → n }) n)
