{-# OPTIONS --safe #-}
module Aux.Kit where

open import Agda.Builtin.Bool public
open import Agda.Builtin.Equality public
open import Agda.Builtin.List public
open import Agda.Builtin.Nat public
open import Agda.Builtin.Reflection public renaming (bindTC to infixl 1 _>>=_)
open import Agda.Builtin.Sigma public
open import Agda.Builtin.String public
open import Agda.Builtin.Unit public

data Empty : Set where

infixl 1 _>>_
_>>_ : ∀ {a b} {A : Set a} {B : Set b} → TC A → TC B → TC B
first >> second = first >>= λ _ → second

pattern seen x = arg (arg-info visible (modality relevant quantity-ω)) x
pattern unseen x = arg (arg-info hidden (modality relevant quantity-ω)) x
pattern found x = arg (arg-info instance′ (modality relevant quantity-ω)) x
pattern #_ i = var i []
pattern `Nat = def (quote Nat) []
pattern `Empty = def (quote Empty) []

macro
  -- The value that a computation returns.
  run : ∀ {a} {A : Set a} → TC A → Term → TC ⊤
  run computation hole = computation >>= quoteTC >>= unify hole

succeeds : ∀ {a} {A : Set a} → TC A → TC Bool
succeeds computation = catchTC (computation >> returnTC true) (returnTC false)
