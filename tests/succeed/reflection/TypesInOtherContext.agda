-- `workOnTypes` holds under `inContext` too, so an erased variable can be used there.
{-# OPTIONS --erasure #-}
module TypesInOtherContext where
open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection
open import Agda.Builtin.Sigma
open import Agda.Builtin.Unit

erased : Arg Type
erased = arg (arg-info visible (modality relevant quantity-0)) (def (quote Nat) [])

macro
  probe : Term → TC ⊤
  probe hole = bindTC (workOnTypes (inContext (("n" , erased) ∷ []) (bindTC (inferType (var 0 [])) λ _ → returnTC tt)))
    λ _ → unify hole (lit (nat 1))

_ : Nat
_ = probe
