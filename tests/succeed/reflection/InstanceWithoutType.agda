-- A macro can search for instances while it defines one that has no signature.
module InstanceWithoutType where

open import Aux.Kit

record Default (A : Set) : Set where
  field value : A
open Default {{...}}

instance
  one : Default Nat
  one = record { value = 1 }

macro
  derived : Term → TC ⊤
  derived hole = checkType (def (quote value) []) `Nat >>= λ found → solveInstanceConstraints >> normalise found >>= λ where
    (lit (nat 1)) → quoteTC {A = Default Bool} (record { value = true }) >>= λ term → checkType hole (quoteTerm (Default Bool)) >> unify hole term
    _ → typeError []

instance
  truth = derived
