-- `@tactic` needs the builtins, and not the module that usually binds them.
module OwnBindings where

open import Agda.Builtin.Nat
open import Agda.Builtin.Unit

data Syntax : Set where
  s₁ s₂ s₃ s₄ s₅ s₆ s₇ s₈ s₉ s₁₀ : Syntax
{-# BUILTIN AGDATERM Syntax #-}

postulate Script : ∀ {a} → Set a → Set a
{-# BUILTIN AGDATCM Script #-}

postulate guess : Syntax → Script ⊤

chosen : {@(tactic guess) n : Nat} → Nat
chosen {n} = n

_ : Nat
_ = chosen {3}
