{-# OPTIONS --lossy-unification #-}
-- A meta of a singleton type takes no call for its value, from which a lossy step would conclude more.
module LossySingleton where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Unit

forget : Nat → ⊤
forget zero = tt
forget (suc n) = forget n

postulate Related : Nat → Nat → Set

Near : Nat → Nat → Set
Near m n = Related m n

postulate
  Same : ⊤ → ⊤ → Set
  same : {u : ⊤} → Same u u
  near : {m n : Nat} → Same (forget m) (forget n) → Near m n

_ : Related 1 2
_ = near same
