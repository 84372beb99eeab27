-- A hole in the type of a λ's binder may depend on a hidden argument that the λ leaves out.
module AnnotationAfterHiddenBinder where

open import Agda.Builtin.Nat

module _ (R : Nat → Set) (use : {P : Nat → Set} → (∀ {n} → P n → R n) → P 0 → Nat) (zeroth : R 0) where
  result : Nat
  result = use (λ (r : R _) → r) zeroth
